const PRODUCTS = [
  { id: 'mug', name: 'Stoneware mug', description: 'Holds a long morning.', priceCents: 1400 },
  { id: 'teapot', name: 'Round teapot', description: 'Four cups, no drips.', priceCents: 3800 },
  { id: 'lamp', name: 'Desk lamp', description: 'Warm light for late fixes.', priceCents: 5900 },
  { id: 'notebook', name: 'Dotted notebook', description: 'Lies flat when open.', priceCents: 950 },
  { id: 'plant', name: 'Potted plant', description: 'Forgives a dry week.', priceCents: 2200 },
  { id: 'clock', name: 'Desk clock', description: 'Never ticks aloud.', priceCents: 3100 },
];

function findProduct(id) {
  return PRODUCTS.find((product) => product.id === id);
}

function searchProducts(query) {
  const wanted = query.trim().toLowerCase();
  return PRODUCTS.filter(({ name }) => name.toLowerCase().includes(wanted));
}

module.exports = { findProduct, searchProducts };
