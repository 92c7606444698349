// The routes on a real store with no worker, so that jobs stay as the test leaves them.
import { once } from 'node:events';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createProject } from '../support/project';

const require = createRequire(import.meta.url);
const { LevelStore } = require('../../dist/service/level-store');
const { createApp } = require('../../dist/service/routes');

const PAGE = 'http://127.0.0.1:1/';

async function start(options = {}) {
  const store = await LevelStore.open(path.join(createProject({}).dir, 'store'));
  const server = createApp(store, { isLocal: true, ...options }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close() && store.close());
  // Not fetch, which will not send a Host of our choosing.
  const call = async (method, path, body, headers) => {
    const request = http.request({
      host: '127.0.0.1',
      port: server.address().port,
      method,
      path,
      headers,
      agent: false,
    });
    const [response] = await once(
      request.end(typeof body === 'string' ? body : JSON.stringify(body)),
      'response',
    );
    const text = Buffer.concat(await response.toArray()).toString();
    return {
      status: response.statusCode,
      body: /json/.test(response.headers['content-type']) ? JSON.parse(text) : text,
    };
  };
  return { store, call };
}

it('accepts, shows and deletes jobs', async () => {
  const { store, call } = await start();
  const { status, body } = await call('POST', '/report', [
    { url: PAGE, options: { output: 'json' } },
  ]);
  expect({ status, body }).toEqual({
    status: 200,
    body: [[PAGE, expect.stringMatching(/^report:[\da-f-]{36}$/)]],
  });
  const [[, id]] = body;
  expect((await call('GET', `/report/${id}`)).body).toMatchObject({
    id,
    url: PAGE,
    options: { output: 'json' },
    status: 'queued',
  });
  expect((await call('GET', `/report/${id}/html`)).status).toBe(404);

  await store.update(
    { ...(await store.get(id)), status: 'done', scores: { seo: 1 } },
    { html: '<p>', json: '{}' },
  );
  expect((await call('GET', `/report/${id}`)).body.result).toEqual({
    scores: { seo: 1 },
    report: '{}',
  });
  expect((await call('GET', `/report/${id}/html`)).body).toBe('<p>');
  const statuses = [];
  for (const method of ['DELETE', 'DELETE', 'GET'])
    statuses.push((await call(method, `/report/${id}`)).status);
  expect(statuses).toEqual([204, 404, 404]);
});

it('refuses a bad request with its cause, and then queues nothing', async () => {
  const { store, call } = await start({ allowedHosts: ['127.0.0.1', '*.shop.test'] });
  const after = (item) => [{ url: PAGE }, item];
  const refusals = [
    ['[{"url": ', 400, 'not valid JSON'],
    [{ url: PAGE }, 400, 'must be an array'],
    [after(PAGE), 400, 'Item 2: It must be an object'],
    [after({}), 400, 'whole http'],
    [after({ url: 'file:///page.html' }), 400, 'whole http'],
    [after({ url: 'http://localhost:1/' }), 400, 'localhost:1 is not among the hosts'],
    [after({ url: 'http://notshop.test/' }), 400, 'not among the hosts'],
    [after({ url: PAGE, options: { port: 1 } }), 400, 'Unknown option "port"'],
    [after({ url: PAGE, options: { categories: ['speed'] } }), 400, "'performance'"],
    [Array(1_001).fill({ url: PAGE }), 413, 'at most 1000 URLs'],
    [[{ url: PAGE + 'x'.repeat(1_100_000) }], 413, 'at most 1 MB'],
  ];
  for (const [body, status, cause] of refusals) {
    expect(await call('POST', '/report', body)).toEqual({
      status,
      body: { error: expect.stringContaining(cause) },
    });
  }
  expect(await store.countUnfinished()).toBe(0);
});

it('holds 10,000 jobs and no more, and lists and polls them without reading a report', async () => {
  const { store, call } = await start();
  const answers = await Promise.all(
    Array.from({ length: 11 }, () => call('POST', '/report', Array(1_000).fill({ url: PAGE }))),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([...Array(10).fill(200), 429]);

  const { jobs } = await store.list(1);
  await store.update({ ...jobs[0], status: 'done', scores: { seo: 1 } }, { html: 'the body' });
  const reads = vi.spyOn(store.db, 'get');
  const { body: page } = await call('GET', '/report?limit=5000');
  const { body: polled } = await call('GET', `/report/${jobs[0].id}?body=false`);
  expect([page.jobs.length, page.jobs[0].result, polled.result]).toEqual([
    200,
    { scores: { seo: 1 } },
    { scores: { seo: 1 } },
  ]);
  expect(reads.mock.calls.map(([key]) => key.split(':')[0])).toEqual(Array(201).fill('job'));
});

it('lists jobs in pages, newest first', async () => {
  const { call } = await start();
  await call(
    'POST',
    '/report',
    [...'abc'].map((name) => ({ url: PAGE + name })),
  );
  const { body: first } = await call('GET', '/report?limit=2');
  const { body: rest } = await call('GET', `/report?limit=2&before=${first.next}`);
  const names = [first, rest].map(({ jobs }) => jobs.map(({ url }) => url.at(-1)).join(''));
  expect([names, rest.next]).toEqual([['cb', 'a'], null]);
  expect(await call('GET', '/report?limit=all')).toEqual({
    status: 400,
    body: { error: '"limit" must be a whole number, 1 or more.' },
  });
});

it('refuses a foreign Host or Origin', async () => {
  const { call } = await start();
  const statusWith = async (headers) => (await call('POST', '/report', [], headers)).status;
  expect(await statusWith({ host: 'localhost:9', origin: 'http://localhost:9' })).toBe(200);
  for (const headers of [
    { host: 'shop.test' },
    { origin: 'http://shop.test' },
    { origin: 'null' },
  ]) {
    expect(await statusWith(headers)).toBe(403);
  }
});

it('wants its token, as a bearer or as the password', async () => {
  const { call } = await start({ isLocal: false, token: 'sesame' });
  const statuses = [];
  for (const authorization of [
    '',
    'Bearer wrong',
    'Bearer sesame',
    `Basic ${btoa('anyone:sesame')}`,
  ]) {
    statuses.push(
      (await call('GET', '/', undefined, { authorization, host: 'audits.test' })).status,
    );
  }
  expect(statuses).toEqual([401, 401, 200, 200]);
});
