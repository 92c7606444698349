import fs from 'node:fs';
import path from 'node:path';
import { createBrowser } from 'cstesting';
import { describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser';
import { createProject } from '../support/project';

const { open, site } = useBrowser();

it('keeps a cookie that says sameSite None without being secure', async () => {
  const browser = await open('');
  await browser.setCookies([{ name: 'a', value: '1', sameSite: 'None' }]);
  expect(await browser.evaluate('document.cookie')).toBe('a=1');
});

it('reads, sets and clears cookies', async () => {
  const browser = await open((_request, response) =>
    response.writeHead(200, { 'set-cookie': 'server=1; HttpOnly' }).end('x'),
  );
  await browser.setCookies([{ name: 'own', value: '2' }]);
  expect(await browser.evaluate('document.cookie')).toBe('own=2');
  expect(await browser.cookies()).toContainEqual(
    expect.objectContaining({ name: 'server', httpOnly: true, expires: -1 }),
  );
  await browser.clearCookies();
  expect(await browser.cookies()).toEqual([]);
  await expect((await open()).setCookies([{ name: 'a', value: 'b' }])).rejects.toThrow(
    'needs a url or a domain',
  );
});

describe('storage state', () => {
  const SHOW = 'document.cookie + JSON.stringify(localStorage)';

  it('carries the cookies and local storage of every site visited, once, and unseen', async () => {
    const file = path.join(createProject({}).dir, 'auth/state.json');
    const urls = [site.serve(''), site.serveCrossSite('')];
    const first = await open();
    for (const [index, url] of urls.entries()) {
      first.goto(url);
      first.evaluate((n) => void (document.cookie = localStorage['"key'] = `user=${n}`), index);
    }
    const state = await first.storageState({ path: file });
    expect(await first.getTabs()).toHaveLength(1);
    if (process.platform !== 'win32') expect(fs.statSync(file).mode & 0o077).toBe(0);

    for (const storageState of [file, state]) {
      site.requests.length = 0;
      const second = await open(undefined, { storageState });
      expect([site.requests.filter((url) => url === '/'), (await second.getTabs()).length]).toEqual(
        [[], 1],
      );
      expect(await second.storageState()).toEqual({
        ...state,
        cookies: expect.arrayContaining(state.cookies),
      });
      await second.goto(urls[1]);
      expect(await second.evaluate(SHOW)).toBe('user=1{"\\"key":"user=1"}');
      second.evaluate('localStorage.clear()');
      second.reload();
      expect(await second.evaluate(SHOW)).toBe('user=1{}');
    }
  });

  it('opens format 1 as it was first written, also after an editor has saved it', async () => {
    const cookie = {
      name: 'a',
      value: '1',
      domain: '127.0.0.1',
      path: '/',
      expires: -1,
      httpOnly: false,
      secure: false,
    };
    const text = JSON.stringify({
      version: 1,
      cookies: [cookie],
      origins: [{ origin: site.origin, localStorage: [{ name: 'b', value: 'é' }] }],
    });
    const { dir } = createProject({ 'state.json': Buffer.from(`\ufeff${text}\r\n`, 'utf16le') });
    expect(
      await (await open('', { storageState: path.join(dir, 'state.json') })).evaluate(SHOW),
    ).toBe('a=1{"b":"é"}');
  });

  it.each([
    [undefined, 'does not exist'],
    ['{"cookies": [{"name": "session", "value": "top-secret', 'is damaged: it is not JSON'],
    ['{"cookies": [{"value": "top-secret"}]}', 'is damaged: its cookies'],
    ['{"cookies": [{"name": "a", "value": "1", "domain": "b", "expires": "-1"}]}', 'not a number'],
    ['null', 'is damaged'],
    ['{"version": 2}', 'from a newer CSTesting'],
  ])('refuses %s, without quoting it', async (content, message) => {
    const { dir } = createProject(content ? { 'state.json': content } : {});
    const error = await createBrowser({ storageState: path.join(dir, 'state.json') }).catch(
      (thrown) => thrown,
    );
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('top-secret');
  });
});
