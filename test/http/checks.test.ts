import { expect as jestExpect } from 'expect';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lookUp, parsePath } from '../../src/http/json-path';
import { request } from '../../src/http/request';
import { messageOf, useApi } from './server';

const api = useApi();
const ORDER = { user: { name: 'Ann', phone: null }, items: [{ id: 7 }], 'a.b': 1, $ref: 'x' };

test('checks chain before the await and after it', async () => {
  const url = api.json(ORDER, 201);
  const response = await request.get(url).expectStatus(201).expectHeader('Content-Type', /json/);
  expect(response.expectJson('items[0].id', 7).expectBody(ORDER).getResponse()).toMatchObject({
    status: 201,
    body: ORDER,
    rawBody: JSON.stringify(ORDER),
    url,
  });
  expect(() => response.expectStatus(200)).toThrow('expected the status 200, but it is 201');
});

test('a check can be added to a request that has ended', async () => {
  const pending = request.get(api.json(ORDER));
  await pending;
  expect(await messageOf(pending.expectStatus(404))).toContain('status 404');
  expect(await messageOf(pending.expectJson('token'))).toContain('needs a value');
});

test('a failure shows method, URL, status and the start of the body', async () => {
  const url = api.reply(503, {}, 'x'.repeat(600));
  expect(await messageOf(request.put(url).expectStatus(200).expectBody('never checked'))).toBe(
    `PUT ${url}: expected the status 200, but it is 503.\n\nStatus: 503 Service Unavailable\n` +
      `Body:   ${'x'.repeat(500)}… 100 more characters were cut`,
  );
});

test.each([
  ['expectJson', 'user.name', 'Ann'],
  ['expectJson', '$.user.name', /^A/g],
  ['expectJson', 'user.phone', null],
  ['expectJson', 'user.email', undefined],
  ['expectJson', 'items.length', 1],
  ['expectJson', '["a.b"]', 1],
  ['expectJson', '$ref', 'x'],
  ['expectJson', '$', ORDER],
  ['expectJson', 'items', [{ id: jestExpect.any(Number) }]],
  ['expectBody', jestExpect.objectContaining({ $ref: 'x' }), undefined],
  ['expectBody', jestExpect.stringContaining('"Ann"'), undefined],
  ['expectBody', JSON.stringify(ORDER), undefined],
  ['expectBody', Buffer.from(JSON.stringify(ORDER)), undefined],
  ['expectHeader', 'date', undefined],
  ['expectHeader', 'content-type', jestExpect.stringContaining('json')],
])('%s(%o, %o) passes', async (check, ...args) => {
  const response = await request.get(api.json(ORDER));
  expect(response[check](...args)).toBe(response);
});

test.each([
  ['expectJson', ['items[0].id', '7'], 'Expected: "7"\nReceived: 7'],
  ['expectJson', ['items[0]', { id: 8 }], '-   "id": 8,\n+   "id": 7,'],
  ['expectJson', ['user.phone', undefined], 'Received: null'],
  ['expectJson', ['user.nmae', 'Ann'], '$.user has no "nmae". Did you mean "name"?'],
  ['expectJson', ['items[1].id', 7], '$.items is a list of length 1.'],
  ['expectJson', ['user.phone.area', 1], '$.user.phone is null.'],
  ['expectJson', ['constructor', jestExpect.anything()], 'nothing at constructor'],
  ['expectJson', ['items[0', 7], 'is malformed'],
  ['expectJson', ['user..name', 7], 'is malformed'],
  ['expectJson', ['', 7], 'is malformed'],
  ['expectJson', [{ id: 7 }], 'The path of expectJson must be a string'],
  ['expectJson', ['token'], 'expectJson needs a value'],
  ['expectBody', ['Ann'], 'the body is not as expected'],
  ['expectBody', [{ $ref: 'x' }], 'the body is not as expected'],
  ['expectBody', [Buffer.from('a')], 'differ from the 1 expected'],
  ['expectBody', [], 'needs a value'],
  ['expectHeader', ['etag'], 'is missing. The response has: connection, content-type'],
  ['expectHeader', ['content-type', 'json'], 'Received: "application/json"'],
  ['expectStatus', ['200'], 'must be a number'],
])('%s(%o) fails', async (check, args, message) => {
  const response = await request.get(api.json(ORDER));
  expect(() => response[check](...args)).toThrow(message);
});

test('a body that is not JSON is text, and says so to expectJson', async () => {
  const response = await request.get(api.reply(200, { 'content-type': 'application/json' }, '<p>'));
  expect(response.getResponse().body).toBe('<p>');
  expect(() => response.expectJson('a', undefined)).toThrow(/not JSON[^]*Body: {3}<p>/);
});

test('text follows its charset, and cookies stay apart', async () => {
  const headers = {
    'content-type': 'text/plain; charset=windows-1252',
    'set-cookie': ['a=1', 'b=2'],
  };
  const bytes = Buffer.from('caf\xe9 \x80', 'latin1');
  const response = await request.get(api.reply(200, headers, bytes)).getResponse();
  expect(response).toMatchObject({ body: 'café €', bytes, headers: { 'set-cookie': 'a=1\nb=2' } });
});

test('checks do not count towards expect.assertions', async () => {
  const before = jestExpect.getState().assertionCalls;
  await request.get(api.json(ORDER)).expectBody(ORDER);
  expect(jestExpect.getState().assertionCalls).toBe(before);
});

test('any path is either looked up or called malformed', () => {
  const paths = fc.string({ unit: fc.constantFrom(...'$.[]"\'0a ') });
  const property = fc.property(paths, fc.jsonValue(), (path, json) => {
    let outcome;
    try {
      outcome = Object.keys(lookUp(json, parsePath(path))).join();
    } catch (error) {
      outcome = error.message;
    }
    expect(outcome).toMatch(/^value$|^whyMissing$|is malformed/);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
