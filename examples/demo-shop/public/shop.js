// The "Add to cart" and "Remove" buttons, which go through the JSON API.
document.addEventListener('click', async ({ target }) => {
  const { add, remove } = target.dataset;
  if (!add && !remove) return;

  const errorMessage = document.querySelector('#cart-error');
  errorMessage.hidden = true;
  try {
    await (add ? addToCart(add) : removeFromCart(remove));
  } catch {
    errorMessage.hidden = false;
  }
});

async function addToCart(productId) {
  const cart = await callApi('/api/cart', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ productId }),
  });
  // After quick clicks the answers can overtake each other, and adding never lowers the count.
  const badge = document.querySelector('#cart-count');
  badge.textContent = Math.max(cart.count, Number(badge.textContent));
}

async function removeFromCart(productId) {
  await callApi(`/api/cart/${productId}`, { method: 'DELETE' });
  location.reload();
}

async function callApi(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(`${path} answered ${response.status}.`);
  return response.json();
}
