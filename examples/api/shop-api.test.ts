// The demo shop's JSON API, with no browser. Relative URLs use the run's base URL.
import { describe, expect, it, request } from 'cstesting';

interface Product {
  id: string;
  name: string;
  priceCents: number;
}

describe('Products API', { tags: ['api'] }, () => {
  it('finds products by name', async () => {
    await request
      .get('/api/products', { query: { q: 'desk' } })
      .expectStatus(200)
      .expectHeader('content-type', /json/)
      .expectJson('length', 2)
      .expectJson('[0]', expect.objectContaining({ id: 'lamp', name: 'Desk lamp' }));
  });

  it('has an address for each product that it lists', async () => {
    const { body: products } = await request.get('/api/products').getResponse<Product[]>();
    expect(products).not.toHaveLength(0);

    // Requests that are awaited together run side by side.
    await Promise.all(
      products.map((product) => request.get(`/api/products/${product.id}`).expectBody(product)),
    );
  });

  it('answers 404 for a product that it does not have', async () => {
    await request.verifyStatus('GET', '/api/products/sofa', 404);
  });
});

describe('Cart API', { tags: ['api'] }, () => {
  // With no await, requests run one after another, and the test waits for them.
  it('remembers what a visitor adds and removes', () => {
    // A client keeps cookies, and so has a cart of its own.
    const visitor = request.create();
    visitor.post('/api/cart', { productId: 'mug', quantity: 2 }).expectStatus(201);
    visitor.post('/api/cart', { productId: 'lamp' }).expectJson('totalCents', 8700);
    visitor.delete('/api/cart/mug').expectStatus(200);
    visitor.get('/api/cart').expectJson('count', 1).expectJson('items[0].productId', 'lamp');
  });

  it('refuses a quantity of none', async () => {
    const response = await request.post('/api/cart', { productId: 'mug', quantity: 0 });
    response.expectStatus(400).expectJson('error', /from 1 to 99/);
  });
});
