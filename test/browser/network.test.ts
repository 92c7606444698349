import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { SOON, useBrowser } from '../support/browser';
import { createProject } from '../support/project';

const { open, site } = useBrowser();

const fetching = (browser, url, init) =>
  browser.evaluate(
    (url, init) =>
      fetch(url, init).then(
        async (response) => `${response.status} ${await response.text()}`,
        () => 'failed',
      ),
    url,
    init,
  );

const echo = () =>
  site.serve(async (request, response) => {
    response.end(
      `${request.method} ${request.headers['x-extra']} ${(await request.toArray()).join('')}`,
    );
  });

describe('route', () => {
  it('fulfils, aborts and continues, newest first, until unrouted, and only in its browser', async () => {
    const [browser, other, url] = [await open(''), await open(''), echo()];
    const answers = [
      [
        (route) => route.fulfill({ status: 503, json: { got: route.request.body } }),
        '503 {"got":"sent"}',
      ],
      [(route) => route.fulfill({ body: 'é' }), '200 é'],
      [
        (route) => route.fulfill({ path: '.gitattributes' }),
        `200 ${fs.readFileSync('.gitattributes')}`,
      ],
      [(route) => route.abort(), 'failed'],
      [
        (route) => route.continue({ method: 'PUT', headers: { 'X-Extra': '1' }, body: 'other' }),
        '200 PUT 1 other',
      ],
    ];
    const post = (from) => fetching(from, url, { method: 'POST', body: 'sent' });
    for (const [handler, expected] of answers) {
      browser.route(url, handler);
      expect(await post(browser)).toBe(expected);
    }
    expect(await post(other)).toBe('200 POST undefined sent');
    browser.unroute(url);
    expect(await post(browser)).toBe('200 POST undefined sent');
  });

  it("mocks another origin's API, preflight and all", async () => {
    const browser = await open('');
    await browser.route('**/api/items', (route) => route.fulfill({ json: route.request.method }));
    const init = { method: 'PATCH', headers: { 'x-token': '1' } };
    expect(await fetching(browser, `${site.otherOrigin}/api/items`, init)).toBe('200 "PATCH"');
  });

  it('gives a page every header of a mock, and a wait the request behind the preflight', async () => {
    const browser = await open('');
    const headers = { 'x-total': '5', 'set-cookie': ['a=1', 'b=2'] };
    await browser.route('**/api/list', (route) => route.fulfill({ headers }));
    const request = browser.waitForRequest('**/api/list');
    const total = await browser.evaluate(
      async (url) => (await fetch(url, { method: 'PUT' })).headers.get('x-total'),
      `${site.otherOrigin}/api/list`,
    );
    await fetching(browser, '/api/list');
    const cookies = (await browser.cookies()).map(({ name, value }) => name + value).sort();
    expect([total, (await request).method, cookies]).toEqual(['5', 'PUT', ['a1', 'b2']]);
  });

  it('holds in cross-site frames and popups, from their first request', async () => {
    const browser = await open();
    browser.route('**/mock/page', (route) =>
      route.fulfill({ body: '<script src="/mock/script"></script>' }),
    );
    browser.route('**/mock/script', (route) =>
      route.fulfill({ body: 'document.write("<h1>Mocked</h1>")' }),
    );
    const url = `${site.otherOrigin}/mock/page`;
    browser.goto(
      site.serve(
        `<iframe src="${url}"></iframe><a href="${url}" target="_blank">Link</a><button onclick="window.open('${url}')">Open</button>`,
      ),
    );
    await browser.frame('iframe').assertThat('h1').hasText('Mocked');
    for (const opener of ['a', 'button']) {
      await browser.click(opener);
      await (await browser.waitForNewTab()).assertThat('h1').hasText('Mocked');
    }
    expect(site.requests.filter((request) => request.includes('/mock/'))).toEqual([]);
  });

  it('lets its handler use the browser', async () => {
    const browser = await open('<title>Old</title>');
    browser.route('**/api', async (route) =>
      route.fulfill({ body: await browser.evaluate('document.title') }),
    );
    browser.route('**/next', async (route) =>
      route.fulfill({ body: `<h1>After ${await browser.title()}</h1>` }),
    );
    expect(await fetching(browser, '/api')).toBe('200 Old');
    await browser.goto(`${site.origin}/next`);
    expect(await browser.textContent('h1')).toBe('After Old');
  });

  it.each([
    ['throws', () => Promise.reject(new Error('broken')), 'threw: broken'],
    ['never answers', () => {}, 'It must call fulfill(), abort() or continue()'],
    ['answers wrongly', (route) => route.fulfill({ staus: 200 }), 'Did you mean "status"?'],
  ])('fails the call when its handler %s', async (_name, handler, message) => {
    const browser = await open(undefined, { actionTimeout: 3_000 });
    await browser.route('**/next', handler);
    await expect(browser.goto(`${site.origin}/next`)).rejects.toThrow(message);
  });
});

it('waits for requests and responses, also of a cross-site frame', async () => {
  const api = site.serveCrossSite((_request, response) =>
    response.writeHead(201, { 'X-Id': '7' }).end('{"ok":true}'),
  );
  const frame = site.serveCrossSite(
    `<button onclick="fetch('${api}', { method: 'POST', body: 'order' })">Go</button>`,
  );
  const browser = await open(`<iframe src="${frame}"></iframe>`);
  const [request, response] = await Promise.all([
    browser.waitForRequest(api),
    browser.waitForResponse(api),
    browser.frame('iframe').click('button'),
  ]);
  expect(request).toMatchObject({ method: 'POST', body: 'order', resourceType: 'fetch' });
  expect([response.status, response.headers['x-id'], await response.json()]).toEqual([
    201,
    '7',
    { ok: true },
  ]);
  await expect(browser.waitForResponse(api, { timeout: 50 })).rejects.toThrow('before the action');
});

it("gives a response's own bytes, even if the page leaves at once", async () => {
  const bytes = Buffer.from('Zo\xeb;\xff', 'latin1');
  const api = site.serve((_request, response) =>
    response.writeHead(200, { 'content-type': 'text/csv' }).end(bytes),
  );
  const leave = `location = '${site.serveCrossSite('<h1>Next</h1>')}'`;
  const browser = await open(
    `<button onclick="fetch('${api}').then((r) => r.text()).then(() => ${leave})">Go</button>`,
  );
  const [response] = await Promise.all([browser.waitForResponse(api), browser.click('button')]);
  await browser.assertThat('h1').hasText('Next');
  expect(await response.body()).toEqual(bytes);
});

describe('workers', () => {
  const script = (source) =>
    site.serve((_request, response) =>
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(source),
    );

  it("have the browser's headers, and are heard", async () => {
    const api = echo();
    const browser = await open('', { headers: { 'x-extra': 'set' } });
    const response = browser.waitForResponse(api);
    const source = `console.log('working'); fetch('${api}').then((r) => r.text()).then(postMessage)`;
    const answer = await browser.evaluate(
      (url) => new Promise((resolve) => (new Worker(url).onmessage = ({ data }) => resolve(data))),
      script(source),
    );
    expect([answer, (await response).status]).toEqual(['GET set ', 200]);
    expect(await browser.consoleMessages()).toEqual([{ type: 'log', text: 'working' }]);
  });

  it('that serve the page have them too, and are passed by only while there is a route', async () => {
    const api = echo();
    const browser = await open('', { headers: { 'x-extra': 'set' } });
    const source = `onactivate = (event) => event.waitUntil(clients.claim());
      onfetch = (event) => event.respondWith(fetch(event.request.url, { method: 'PUT' }));`;
    await browser.evaluate((url) => navigator.serviceWorker.register(url) && null, script(source));
    await browser.waitForFunction('navigator.serviceWorker.controller !== null');
    await browser.route('**/other', (route) => route.abort());
    expect(await fetching(browser, api)).toBe('200 GET set ');
    await browser.unroute('**/other');
    expect(await fetching(browser, api)).toBe('200 PUT set ');
  });
});

describe('downloads', () => {
  const file = (name) =>
    site.serve((_request, response) =>
      response
        .writeHead(200, { 'content-disposition': `attachment; filename="${name}"` })
        .end('content'),
    );

  it.each(['', 'target="_blank"'])(
    'by a link %s are given, saved, and removed with the browser',
    async (target) => {
      const browser = await open(`<a href="${file('report.csv')}" ${target}>Get</a>`);
      await browser.click('a');
      const download = await browser.waitForDownload();
      const saved = path.join(createProject({}).dir, 'new', download.filename);
      await download.saveAs(saved);
      expect([download.filename, fs.readFileSync(saved, 'utf8')]).toEqual([
        'report.csv',
        'content',
      ]);
      await expect(browser.waitForDownload({ timeout: 50 })).rejects.toThrow(
        'no download has begun',
      );
      await browser.close();
      expect(fs.existsSync(path.dirname(download.path))).toBe(false);
    },
  );

  it('cannot be named like a path', async () => {
    const browser = await open(`<a href="${file('../../etc/x.txt')}">Get</a>`);
    const [{ filename }] = await Promise.all([browser.waitForDownload(), browser.click('a')]);
    expect(filename).toMatch(/^[^/\\]*x\.txt$/);
  });
});

it('keeps what pages print and throw, and passes commands to Chrome', async () => {
  const browser = await open(
    `<script>console.log('sum', 3); console.warn('careful'); throw new TypeError('oops')</script>`,
  );
  expect(await browser.consoleMessages()).toEqual([
    { type: 'log', text: 'sum 3' },
    { type: 'warning', text: 'careful' },
  ]);
  expect((await browser.pageErrors()).map(String)).toEqual(['TypeError: oops']);
  expect(await browser.cdp('Runtime.evaluate', { expression: '1 + 1' })).toMatchObject({
    result: { value: 2 },
  });
  await expect(browser.cdp('No.such', {}, SOON)).rejects.toThrow('No.such');
});
