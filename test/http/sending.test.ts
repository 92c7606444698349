import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { withRequestDefaults } from '../../src/http/defaults';
import { explainNetworkError } from '../../src/http/network-errors';
import { request } from '../../src/http/request';
import { freePort } from '../support/site';
import { messageOf, sent, useApi } from './server';

const api = useApi();
const other = useApi();
const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;

describe('what is sent', () => {
  test.each(['get', 'delete', 'post', 'put', 'patch'])('%s uses its method', async (method) => {
    expect((await sent(request[method](api.echo()))).method).toBe(method.toUpperCase());
  });

  test('head has headers and no body', async () => {
    const response = await request.head(api.json({ a: 1 })).getResponse();
    expect(response).toMatchObject({ headers: { 'content-type': 'application/json' }, body: '' });
  });

  test('verifyStatus takes any method, and a body', async () => {
    const seen = await sent(request.verifyStatus('options', api.echo(), 200, { body: [1] }));
    expect(seen).toMatchObject({ method: 'OPTIONS', body: '[1]' });
    expect(await messageOf(request.verifyStatus('GET', api.echo(), 204))).toContain('status 204');
  });

  test.each([
    [{ name: 'é' }, '{"name":"é"}', 'application/json'],
    [false, 'false', 'application/json'],
    ['a=1', 'a=1', 'text/plain;charset=UTF-8'],
    [Buffer.from('bytes'), 'bytes', undefined],
    [new Blob(['a,b'], { type: 'text/csv' }), 'a,b', 'text/csv'],
    [new URLSearchParams('a=1'), 'a=1', 'application/x-www-form-urlencoded;charset=UTF-8'],
    [null, '', undefined],
  ])('the body %o', async (body, text, type) => {
    const seen = await sent(request.post(api.echo(), body));
    expect([seen.body, seen.headers['content-type']]).toEqual([text, type]);
  });

  test("a form has its boundary despite the client's content type", async () => {
    const form = new FormData();
    form.set('file', new Blob(['hello']), 'a.txt');
    const client = request.create({ headers: { 'Content-Type': 'application/json' } });
    const seen = await sent(client.post(api.echo(), form));
    expect(seen.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/);
    expect(seen.body).toContain('filename="a.txt"');
  });

  test('a body is sent as it was when the call was made', async () => {
    const body = { n: 1 };
    const pending = request.post(api.echo(), body);
    body.n = 2;
    expect((await sent(pending)).body).toBe('{"n":1}');
  });

  test('a copied Host and Content-Length do no harm', async () => {
    const headers = { Host: new URL(api.origin).host, 'Content-Length': 2 };
    const seen = await sent(request.post(api.echo(), 'café', { headers }));
    expect(seen).toMatchObject({ body: 'café', headers: { 'content-length': '5' } });
  });

  test("query is added to the URL's own", async () => {
    const query = { tag: ['a', 'b&c'], page: 0, none: undefined };
    const seen = await sent(request.get(`${api.echo('/q')}?x=a%20b`, { query }));
    expect(seen.url).toBe('/q?x=a%20b&tag=a&tag=b%26c&page=0');
  });

  test('auth, and a password in the URL, become a header', async () => {
    const url = api.echo();
    const header = async (...args) => (await sent(request.get(...args))).headers.authorization;
    expect(await header(url, { auth: { bearer: 'abc' } })).toBe('Bearer abc');
    expect(await header(url, { auth: { username: 'a', password: 'é' } })).toBe(basic('a:é'));
    expect(await header(url.replace('//', '//ann:p%40ss@'))).toBe(basic('ann:p@ss'));
  });
});

describe('clients', () => {
  test("a request's options win over defaults, name by name", async () => {
    api.echo('/v1/items');
    const headers = { a: '1', b: '1', c: '1' };
    const client = request.create({ baseURL: api.origin, headers, query: { x: 1, y: 1 } });
    const inner = client.create({ baseURL: '/v1/' });
    const options = { headers: { B: 2, c: undefined }, query: { y: 2 } };
    const seen = await sent(inner.get('items', options));
    expect(seen).toMatchObject({ url: '/v1/items?x=1&y=2', headers: { a: '1', b: '2' } });
    expect(seen.headers).not.toHaveProperty('c');
  });

  test("relative URLs fall back on the run's base URL", async () => {
    api.echo('/base');
    const client = request.create();
    const seen = await withRequestDefaults({ baseURL: api.origin }, () =>
      Promise.all([sent(request.get('/base')), sent(client.get('/base'))]),
    );
    expect(seen.map(({ url }) => url)).toEqual(['/base', '/base']);
  });

  test('each keeps its own cookies, from redirects too, and plain request keeps none', async () => {
    const echo = api.echo();
    const login = api.redirect(302, echo, { 'set-cookie': ['a=1', 'b=2; Path=/elsewhere'] });
    const cookie = async (pending) => (await sent(pending)).headers.cookie;
    const client = request.create();
    expect(await cookie(client.post(login))).toBe('a=1');
    expect(await cookie(client.get(echo, { headers: { cookie: 'c=3' } }))).toBe('c=3; a=1');
    expect(await cookie(client.get(echo, { headers: { cookie: 'a=9' } }))).toBe('a=9');
    expect(await cookie(request.create().get(echo))).toBeUndefined();
    expect(await cookie(request.post(login))).toBeUndefined();
    const elsewhere = api.redirect(302, echo.replace(api.origin, api.otherOrigin));
    expect(await cookie(client.get(elsewhere))).toBeUndefined();
    const logout = api.redirect(302, echo, { 'set-cookie': 'a=; Max-Age=0' });
    expect(await cookie(client.get(logout))).toBeUndefined();
  });
});

describe('redirects', () => {
  test.each([
    [301, 'post', 'GET'],
    [302, 'post', 'GET'],
    [302, 'put', 'PUT'],
    [303, 'put', 'GET'],
    [307, 'post', 'POST'],
    [308, 'post', 'POST'],
  ])('%i after %s goes on as %s', async (status, method, next) => {
    const { body, headers, ...seen } = await sent(
      request[method](api.redirect(status, api.echo()), [1]),
    );
    const payload = next === 'GET' ? ['', undefined] : ['[1]', 'application/json'];
    expect([seen.method, body, headers['content-type']]).toEqual([next, ...payload]);
  });

  test('credentials follow within an origin only, and do not come back', async () => {
    const credentials = { authorization: 'Bearer abcd', cookie: 'a=1', 'x-api-key': 'efgh' };
    const options = { headers: { ...credentials, 'x-tenant': 'blue' } };
    const after = async (url) => (await sent(request.get(api.redirect(307, url), options))).headers;
    expect(await after(api.echo())).toMatchObject(options.headers);
    for (const url of [other.echo(), other.redirect(307, api.echo())]) {
      const headers = await after(url);
      expect(headers['x-tenant']).toBe('blue');
      expect(Object.keys(headers).filter((name) => name in credentials)).toEqual([]);
    }
  });

  test('they can be seen or refused', async () => {
    const url = api.redirect(302, '/next');
    const response = await request.get(url, { redirect: 'manual' }).getResponse();
    expect(response).toMatchObject({ status: 302, headers: { location: '/next' } });
    expect(await messageOf(request.get(url, { redirect: 'error' }))).toContain(
      'redirects to /next',
    );
  });

  test('a loop, and a target that is not HTTP, fail', async () => {
    const loop = api.reply(302, { location: '/loop' }, '', '/loop');
    expect(await messageOf(request.get(loop))).toMatch(/after 20 redirects.*request\.create/);
    const toData = api.redirect(302, 'data:,hello');
    expect(await messageOf(request.get(toData))).toContain('not an HTTP URL');
  });
});

describe('faults', () => {
  test('a refused connection', async () => {
    const url = `http://127.0.0.1:${await freePort()}/`;
    expect(await messageOf(request.get(url))).toMatch(/^GET http.* refused .* server running/);
  });

  test('a connection that breaks during the body', async () => {
    const url = api.serve((_request, response) => response.write('a', () => response.destroy()));
    expect(await messageOf(request.get(url))).toContain('closed the connection');
  });

  test('HTTPS to a server that speaks HTTP', async () => {
    const url = api.origin.replace('http', 'https');
    expect(await messageOf(request.get(url))).toContain('does not speak HTTPS');
  });

  test('the status 407, which fetch keeps to itself', async () => {
    expect(await messageOf(request.get(api.reply(407)))).toMatch(/failed: .*407/);
  });

  test.each([
    ['ENOTFOUND', 'the host shop.test was not found'],
    ['DEPTH_ZERO_SELF_SIGNED_CERT', 'NODE_EXTRA_CA_CERTS'],
    ['UND_ERR_CONNECT_TIMEOUT', 'shop.test could not be reached'],
    ['UND_ERR_HEADERS_TIMEOUT', 'silent for 5 minutes'],
  ])('%s is put in words', (code, words) => {
    const error = new Error('fetch failed', { cause: Object.assign(new Error('why'), { code }) });
    expect(explainNetworkError(error, new URL('https://shop.test'))).toContain(words);
  });

  test('a timeout before the headers, and during the body', async () => {
    const silent = request.get(api.held().url, { timeout: 50 });
    expect(await messageOf(silent)).toContain('after 50 ms: the server had not answered');
    const endless = api.serve((_request, response) => response.write('a'));
    const client = request.create({ timeout: 2_000 });
    expect(await messageOf(client.get(endless))).toContain('body had not finished arriving');
  });
});

describe('bad input', () => {
  const circular = {};
  circular.self = circular;

  test.each([
    ['there is no base URL', () => request.get('/items')],
    ['Start it with http://', () => request.get('localhost:3000/items')],
    ['not a valid URL', () => request.get('http://')],
    ['The URL must be a string', () => request.get()],
    ['Did you mean "headers"?', (url) => request.get(url, { header: {} })],
    ['"timeout" of request.get must be', (url) => request.get(url, { timeout: -1 })],
    ['{ username, password } or { bearer }', (url) => request.get(url, { auth: 'abc' })],
    ['"headers" of request.get must be', (url) => request.get(url, { headers: new Map() })],
    ['header "a" cannot be sent', (url) => request.get(url, { headers: { a: 'x\ny' } })],
    ['query value "a" must be', (url) => request.get(url, { query: { a: {} } })],
    ['cannot be sent as JSON', (url) => request.post(url, circular)],
    ['is an await missing?', (url) => request.post(url, { id: Promise.resolve(1) })],
    ['a Map or a Set', (url) => request.post(url, new Map())],
    ['send files in a FormData', (url) => request.post(url, { file: new Blob(['a']) })],
    ['"host" cannot be set', (url) => request.get(url, { headers: { Host: 'shop.test' } })],
    ['A stream cannot', (url) => request.post(url, Readable.from('a'))],
    ['cannot have a body', (url) => request.verifyStatus('GET', url, 200, { body: 'a' })],
    ['The method must be', (url) => request.verifyStatus(url, 'GET', 200)],
    ['status must be a number', (url) => request.verifyStatus('GET', url, '200')],
  ])('%s', async (message, make) => {
    expect(await messageOf(make(`${api.origin}/never`))).toContain(message);
    expect(api.requests).not.toContain('/never');
  });

  test('request.create throws at once', () => {
    expect(() => request.create({ baseUrl: '/' })).toThrow('Did you mean "baseURL"?');
  });
});
