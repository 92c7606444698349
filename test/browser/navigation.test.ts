import { describe, expect, it } from 'vitest';
import { failure, SOON, useBrowser } from '../support/browser';
import { freePort } from '../support/site';

const { open, site } = useBrowser();

const answer =
  (status, headers = {}, body = '') =>
  (_request, response) =>
    response.writeHead(status, headers).end(body);
const DOWNLOAD = answer(200, { 'content-disposition': 'attachment; filename=a.txt' }, 'text');
const neverEnding = (html) => (_request, response) =>
  response.writeHead(200, { 'content-type': 'text/html' }).write(html + ' '.repeat(2_000));

describe('goto', () => {
  it.each([
    ['a script', (url) => `<script>location.replace('${url}')</script>`],
    ['a load handler', (url) => `<body onload="location = '${url}'">`],
    ['a meta refresh', (url) => `<meta http-equiv="refresh" content="0; url=${url}">`],
    ['the server', (url) => answer(302, { location: url })],
  ])('waits for the load of a page that %s redirects to', async (_name, redirect) => {
    const end = site.serveCrossSite(`<body onload="document.title = 'Loaded'">`);
    const browser = await open(redirect(end));
    expect([await browser.url(), await browser.title()]).toEqual([end, 'Loaded']);
  });

  it('throws on a network failure, and not on an HTTP error', async () => {
    const browser = await open();
    await expect(browser.goto(`127.0.0.1:${await freePort()}`)).rejects.toThrow(
      /ERR_CONNECTION_REFUSED.*server running/,
    );
    await browser.goto(site.serve(answer(500, { 'content-type': 'text/html' }, '<h1>Oops</h1>')));
    expect(await browser.content()).toContain('<h1>Oops</h1>');
    const empty = site.serve(answer(404));
    await browser.goto(empty);
    expect(await browser.url()).toBe(empty);
  });

  it('resolves against baseURL, and explains a URL that is not whole', async () => {
    const browser = await open(undefined, { baseURL: `${site.origin}/shop/` });
    await browser.gotoUrl('cart');
    expect(await browser.url()).toBe(`${site.origin}/shop/cart`);
    await expect((await open()).goto('/cart')).rejects.toThrow('set baseURL');
  });

  it('says what a page that never loads is waiting for, and leaves the browser usable', async () => {
    const browser = await open('<h1>Old</h1>');
    await expect(browser.goto(site.held().url, SOON)).rejects.toThrow('has not answered');
    expect(await browser.textContent('h1')).toBe('Old');
    const stuck = site.serve(`<h1>New</h1><img src="${site.held().url}">`);
    await expect(browser.goto(stuck, { timeout: 4_000 })).rejects.toThrow(
      'has not finished loading',
    );
    await browser.click('h1');
  });
});

describe('no load is waited for that never comes', () => {
  it.each([
    ['a hash', () => '#part'],
    ['a 204 answer', () => site.serve(answer(204))],
    ['a download', () => site.serve(DOWNLOAD)],
    ['a script link', () => 'javascript:void 0'],
  ])('%s', async (name, href) => {
    const browser = await open(`<a href="${href()}">Go</a>`);
    await browser.click('a');
    await browser.click('a');
    if (name !== 'a script link')
      await browser.goto(await browser.evaluate('document.links[0].href'));
    expect(await browser.isVisible('a')).toBe(true);
  });

  it('a navigation that the page stops again', async () => {
    const browser = await open(
      `<form action="/x"></form><button onclick="document.forms[0].submit(); stop()">Go</button>`,
    );
    await browser.click('button');
    expect(await browser.isVisible('button')).toBe(true);
  });
});

describe('after an action that navigates', () => {
  it.each([
    ['a link', (url) => `<a id="go" href="${url}">Go</a>`],
    ['a form', (url) => `<form action="${url}"><button id="go">Go</button></form>`],
    ['a script', (url) => `<button id="go" onclick="location = '${url}'">Go</button>`],
    [
      'a zero timer',
      (url) => `<button id="go" onclick="setTimeout(() => (location = '${url}'))">Go</button>`,
    ],
  ])('by %s, the new document is there, parsed', async (_name, html) => {
    for (const serve of [site.serve, site.serveCrossSite]) {
      const next = serve((_request, response) => {
        response.writeHead(200, { 'content-type': 'text/html' }).write('<p>Top</p>'.repeat(200));
        setTimeout(() => response.end('<h1>End</h1>'), 100);
      });
      const browser = await open(html(next));
      await browser.click('#go');
      expect(await browser.isVisible('h1')).toBe(true);
    }
  });

  it('to a page that never ends, the error says that the click was done', async () => {
    const browser = await open(`<a href="${site.serve(neverEnding('<p>Top</p>'))}">Go</a>`);
    expect((await failure(browser.click('a', { timeout: 4_000 }))).message).toMatch(
      /it was done.*has not finished arriving/,
    );
  });

  it('a query that the navigation cut off is asked again', async () => {
    const next = site.held('<h1>Next</h1>');
    const browser = await open(
      `<script>setTimeout(() => (location = '${next.url}'), 200)</script>`,
    );
    void next.requested.then(next.release);
    expect(await browser.textContent('h1')).toBe('Next');
  });

  it('a click on a page that keeps reloading happens once', async () => {
    const browser = await open(`<button onclick="localStorage.clicks++">Go</button>
      <script>localStorage.clicks ??= 0; if ((localStorage.loads = +(localStorage.loads ?? 0) + 1) < 25) setTimeout(() => location.reload(), localStorage.loads * 4)</script>`);
    for (let count = 0; count < 5; count++) await browser.click('button');
    await browser.waitForFunction('localStorage.loads >= 25');
    expect(await browser.evaluate('localStorage.clicks')).toBe('5');
  });
});

describe('history', () => {
  it('goes back, forward and reloads, also within a document', async () => {
    const browser = await open('<title>One</title>');
    await browser.goto(
      site.serveCrossSite(
        `<title>Two</title><button onclick="history.pushState(0, '', '/three')">Go</button>`,
      ),
    );
    await browser.click('button');
    await browser.back();
    expect(await browser.url()).not.toContain('three');
    await browser.back();
    expect(await browser.title()).toBe('One');
    await browser.forward();
    await browser.evaluate(`document.title = 'Changed'`);
    await browser.reload();
    expect(await browser.title()).toBe('Two');
  });

  it('does nothing at its end', async () => {
    const browser = await open('<title>One</title>');
    await browser.forward();
    expect(await browser.title()).toBe('One');
  });
});

describe('waits', () => {
  it('waitForLoad returns for a load that is over, and waits for one under way', async () => {
    const image = site.held();
    const next = site.serve(`<body onload="document.title = 'Loaded'"><img src="${image.url}">`);
    const browser = await open(`<a href="${next}">Go</a>`);
    await browser.waitForLoad({ timeout: 0 });
    await browser.click('a');
    await expect(browser.waitForLoad({ timeout: 100 })).rejects.toThrow('has not finished loading');
    image.release();
    await browser.waitForLoad();
    expect(await browser.title()).toBe('Loaded');
  });

  it('waitForLoad catches a navigation that starts late, and gives up on none', async () => {
    const next = site.serve('<title>Next</title><p>x</p>');
    const browser = await open(
      `<button onclick="setTimeout(() => (location = '${next}'), 100)">Go</button>`,
    );
    await browser.click('button');
    await browser.waitForLoad();
    expect(await browser.title()).toBe('Next');
    await browser.click('p');
    await browser.waitForLoad();
  });

  it('waitForURL follows history and hash changes, without holding up the click', async () => {
    const browser = await open(
      `<a href="#top">Hash</a><button onclick="history.pushState(0, '', '/login?next=1')">Go</button>`,
    );
    await Promise.all([browser.waitForURL(/#top$/), browser.click('a')]);
    await Promise.all([browser.waitForURL('**/login'), browser.click('button')]);
    await expect(browser.waitForURL('**/log', { timeout: 50 })).rejects.toThrow(
      `the URL is ${site.origin}/login?next=1`,
    );
  });

  it('waitForSelector knows four states, and takes any match', async () => {
    const browser = await open('<p hidden>a</p><p hidden>b</p>');
    const after = (state, script) =>
      Promise.all([browser.waitForSelector('p', { state }), browser.evaluate(script)]);
    await browser.waitForSelector('p');
    await expect(browser.waitForSelector('p', { state: 'visible', ...SOON })).rejects.toThrow(
      'display: none',
    );
    await after('visible', 'document.body.lastChild.hidden = false');
    await after('hidden', 'document.body.lastChild.hidden = true');
    await expect(browser.waitForSelector('p', { state: 'detached', ...SOON })).rejects.toThrow(
      'still there',
    );
    await after('detached', 'document.body.replaceChildren()');
  });

  it('waitForFunction takes arguments and a timeout, and gives the value', async () => {
    const browser = await open('<script>n = 0; setInterval(() => n++, 10)</script>');
    expect(
      await browser.waitForFunction((least) => window.n > least && 'there', 5, { timeout: 60_000 }),
    ).toBe('there');
    await expect(browser.waitForFunction('n < 0', SOON)).rejects.toThrow('still gives false');
  });
});
