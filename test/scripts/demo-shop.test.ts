// What the example classes do not reach: the API, escaping, and visitors side by side.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startShop } from '../../examples/demo-shop/server';

let shop: { url: string; close(): Promise<void> };

beforeAll(async () => {
  shop = await startShop({ port: 0 });
});

afterAll(() => shop.close());

/** A `fetch` that keeps its own session cookie. */
function visitor() {
  let cookie = '';
  return async (method: string, path: string, body?: string) => {
    const response = await fetch(shop.url + path, { method, body, headers: { cookie } });
    cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie;
    return response;
  };
}

test('each visitor has a cart of their own', async () => {
  const [ann, bob] = [visitor(), visitor()];
  await ann('POST', '/api/cart', '{ "productId": "mug", "quantity": 2 }');
  await bob('POST', '/api/cart', '{ "productId": "lamp" }');
  expect(await (await bob('DELETE', '/api/cart')).json()).toMatchObject({ count: 0 });
  expect(await (await ann('GET', '/api/cart')).json()).toMatchObject({ totalCents: 2800 });
});

test('products can be searched, and fetched by id', async () => {
  const found = await visitor()('GET', '/api/products?q=DESK');
  expect(await found.json()).toMatchObject([{ id: 'lamp' }, { id: 'clock' }]);
  const mug = await visitor()('GET', '/api/products/mug');
  expect(await mug.json()).toMatchObject({ name: 'Stoneware mug' });
});

test.each([
  ['{', 400, 'must be JSON'],
  ['null', 400, 'productId'],
  ['{ "productId": "mug", "quantity": 0 }', 400, 'quantity'],
  ['{ "productId": "sofa" }', 404, 'no product "sofa"'],
])('the cart refuses %s', async (body, status, error) => {
  const response = await visitor()('POST', '/api/cart', body);
  expect(response.status).toBe(status);
  expect(await response.json()).toEqual({ error: expect.stringContaining(error) });
});

test("a visitor's text is shown as text", async () => {
  const response = await visitor()('GET', `/?q=${encodeURIComponent('"><b>')}`);
  const html = await response.text();
  expect(html).toContain('value="&#34;&#62;&#60;b&#62;"');
  expect(html).not.toContain('<b>');
});
