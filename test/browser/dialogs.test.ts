import { describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser';

const { open, site } = useBrowser();

const ASKING = `<title>Ask</title><button onclick="alert('a'); window.answers = [confirm('b'), prompt('c', 'default')]">Ask</button>`;

describe('dialogs', () => {
  it('are accepted by default, answered by a handler, and accepted again after null', async () => {
    const browser = await open(`${ASKING}<script>alert('while loading')</script>`);
    const seen = [];
    const ask = async () => (await browser.click('button'), browser.evaluate('answers'));
    expect(await ask()).toEqual([true, '']);
    browser.setDialogHandler(async (dialog) => {
      seen.push(dialog);
      return { accept: dialog.type !== 'confirm', promptText: 'typed' };
    });
    expect(await ask()).toEqual([false, 'typed']);
    browser.setDialogHandler(null);
    expect(await ask()).toEqual([true, '']);
    expect(seen).toEqual([
      { type: 'alert', message: 'a' },
      { type: 'confirm', message: 'b' },
      { type: 'prompt', message: 'c' },
    ]);
  });

  it('let their handler use the browser', async () => {
    const browser = await open(ASKING);
    browser.setDialogHandler(async () => {
      await browser.sleep(1);
      const facts = [await browser.title(), (await browser.getTabs()).length, await browser.url()];
      return { accept: true, promptText: facts.join() };
    });
    await browser.click('button');
    expect(await browser.evaluate('answers[1]')).toBe(`Ask,1,${await browser.url()}`);
  });

  it.each([
    ['throws', () => Promise.reject(new Error('broken')), 'threw: broken'],
    ['returns nothing', () => {}, 'returned undefined'],
    [
      'needs the frozen page',
      (browser) => browser.textContent('button'),
      'frozen until its dialog',
    ],
  ])('are dismissed, and fail the action, when the handler %s', async (_name, handler, reason) => {
    const browser = await open(
      `<button onclick="this.textContent = confirm('Sure?')">Ask</button>`,
    );
    browser.setDialogHandler(() => handler(browser));
    await expect(browser.click('button')).rejects.toThrow(reason);
    await browser.assertThat('button').hasText('false');
  });

  it('are dismissed when the handler never answers', async () => {
    const browser = await open(
      `<button onclick="this.textContent = confirm('Sure?')">Ask</button>`,
      { actionTimeout: 2_000 },
    );
    browser.setDialogHandler(() => new Promise(() => {}));
    await expect(browser.click('button', { timeout: 60_000 })).rejects.toThrow('gave no answer');
    await browser.assertThat('button').hasText('false');
  });

  it('keep the page when beforeunload is dismissed, and leave it when accepted', async () => {
    const next = site.serve('<title>Next</title>');
    const browser = await open(
      `<title>Here</title><a href="${next}">Leave</a><script>onbeforeunload = (event) => event.preventDefault()</script>`,
    );
    const types = [];
    browser.setDialogHandler(({ type }) => (types.push(type), { accept: false }));
    await browser.click('a');
    await browser.goto(next);
    await browser.reload();
    await browser.back();
    expect([await browser.title(), types]).toEqual(['Here', Array(4).fill('beforeunload')]);
    browser.setDialogHandler(null);
    await browser.click('a');
    expect(await browser.title()).toBe('Next');
  });
});
