// The JSON API. Every call on the cart answers with the whole cart.
const { findProduct, searchProducts } = require('./catalog');
const { HttpError, json, readJson } = require('./http');

const MAX_QUANTITY = 99;

const apiRoutes = {
  'GET /api/products': ({ url }) => json(searchProducts(url.searchParams.get('q') ?? '')),

  'GET /api/products/:id': ({ id }) => json(existingProduct(id)),

  'GET /api/cart': ({ session }) => json(session.cart.summary()),

  'POST /api/cart': async ({ request, session }) => {
    const { productId, quantity = 1 } = (await readJson(request)) ?? {};
    if (typeof productId !== 'string') throw new HttpError(400, 'productId must be a string.');
    if (!Number.isInteger(quantity) || quantity < 1 || quantity > MAX_QUANTITY) {
      throw new HttpError(400, `quantity must be a whole number from 1 to ${MAX_QUANTITY}.`);
    }
    session.cart.add(existingProduct(productId), quantity);
    return json(session.cart.summary(), 201);
  },

  'DELETE /api/cart': ({ session }) => {
    session.cart.clear();
    return json(session.cart.summary());
  },

  'DELETE /api/cart/:id': ({ session, id }) => {
    session.cart.remove(existingProduct(id));
    return json(session.cart.summary());
  },
};

function existingProduct(id) {
  const product = findProduct(id);
  if (!product) throw new HttpError(404, `There is no product "${id}".`);
  return product;
}

module.exports = { apiRoutes };
