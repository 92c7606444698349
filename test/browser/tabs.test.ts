import { describe, expect, it } from 'vitest';
import { SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();

describe('a new tab', () => {
  it.each([
    ['a link', (url) => `<a id="go" target="_blank" href="${url}">Go</a>`],
    ['window.open', (url) => `<a id="go" onclick="window.open('${url}', '', 'width=400')">Go</a>`],
    [
      'a form',
      (url) =>
        `<form target="_blank" method="post" action="${url}"><button id="go">Go</button></form>`,
    ],
  ])(
    'opened by %s is given before or after the click, with its dialog handled',
    async (_name, html) => {
      const popup = `<script>document.title = 'Popup ' + confirm('?')</script><input>`;
      for (const url of [site.serve(popup), site.serveCrossSite(popup)]) {
        const browser = await open(`<title>Opener</title>${html(url)}`);
        const [first] = await Promise.all([browser.waitForNewTab(), browser.click('#go')]);
        await browser.click('#go');
        const second = await browser.waitForNewTab();
        await first.type('input', 'first');
        expect([
          await second.url(),
          await second.title(),
          await second.inputValue('input'),
        ]).toEqual([url, 'Popup true', '']);
        await first.close();
        await first.close();
        expect((await browser.getTabs()).map((tab) => tab.title)).toEqual(['Opener', 'Popup true']);
        await expect(first.click('input')).rejects.toThrow('The tab was closed');
      }
    },
  );

  it('is not one that an earlier action opened, or that was given already', async () => {
    const browser = await open(
      `<button onclick="window.open().document.write('<h1>Blank</h1>')">Go</button><p>x</p>`,
    );
    await browser.click('button');
    expect(await (await browser.waitForNewTab()).textContent('h1')).toBe('Blank');
    await expect(browser.waitForNewTab({ timeout: 50 })).rejects.toThrow('no new tab');
  });

  it('can close itself at a click', async () => {
    const popup = site.serve(
      `<button onclick="opener.document.title = 'Signed in'; window.close()">Allow</button>`,
    );
    const browser = await open(`<button onclick="window.open('${popup}')">Go</button>`);
    await browser.click('button');
    await browser.switchToTab(1);
    await browser.click('text=Allow');
    await expect.poll(async () => (await browser.getTabs()).length, { timeout: 30_000 }).toBe(1);
    await expect(browser.title()).rejects.toThrow('switchToTab()');
    await browser.switchToTab(0);
    await browser.assertThat().hasTitle('Signed in');
  });
});

describe('switchToTab', () => {
  it('waits for a tab that is still opening, and takes an id', async () => {
    const slow = site.held('<title>Slow</title>');
    const browser = await open(
      `<title>Opener</title><button onclick="setTimeout(() => window.open('${slow.url}'), 100)">Go</button>`,
    );
    void slow.requested.then(slow.release);
    await browser.click('button');
    await browser.switchToTab(1);
    expect(await browser.title()).toBe('Slow');
    await browser.switchToTab((await browser.getTabs())[0].id);
    expect(await browser.title()).toBe('Opener');
    await expect(browser.switchToTab(5, SOON)).rejects.toThrow(`1: ${slow.url}`);
    await expect(browser.switchToTab('nonsense')).rejects.toThrow('no such tab');
  });
});
