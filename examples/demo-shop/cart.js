class Cart {
  #quantities = new Map();

  add(product, quantity) {
    this.#quantities.set(product, (this.#quantities.get(product) ?? 0) + quantity);
  }

  remove(product) {
    this.#quantities.delete(product);
  }

  clear() {
    this.#quantities.clear();
  }

  summary() {
    const items = [...this.#quantities].map(([{ id, name, priceCents }, quantity]) => ({
      productId: id,
      name,
      quantity,
      totalCents: priceCents * quantity,
    }));
    const sum = (key) => items.reduce((total, item) => total + item[key], 0);
    return { items, count: sum('quantity'), totalCents: sum('totalCents') };
  }
}

module.exports = { Cart };
