import fs from 'node:fs';
import path from 'node:path';
import { createBrowser, CSTestingOptions } from 'cstesting';
import { describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser';
import { createProject } from '../support/project';

const { open, site } = useBrowser();

const sizeOf = (png) => [png.readUInt32BE(16), png.readUInt32BE(20)];

/** The colours at a picture's corners, read back by the browser. */
const cornersOf = (browser, png) =>
  browser.evaluate(async (base64) => {
    const image = await createImageBitmap(
      await (await fetch(`data:image/png;base64,${base64}`)).blob(),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
    canvas.drawImage(image, 0, 0);
    const at = (x, y) => canvas.getImageData(x, y, 1, 1).data.slice(0, 3).join();
    return [at(1, 1), at(image.width - 2, image.height - 2)];
  }, png.toString('base64'));

describe('screenshots', () => {
  const RED = '<div id="red" style="width: 120px; height: 50px; background: red"></div>';

  it('show the window, the whole page or an element, and make folders', async () => {
    const browser = await open(
      `<body style="margin: 0"><div id="tall" style="height: 2000px; background: blue"></div>${RED}`,
      { viewport: { width: 600, height: 400 } },
    );
    const file = path.join(createProject({}).dir, 'a/b/page.png');
    expect(sizeOf(await browser.screenshot({ path: file }))).toEqual([600, 400]);
    expect(sizeOf(fs.readFileSync(file))).toEqual([600, 400]);
    expect(sizeOf(await browser.screenshot({ fullPage: true }))).toEqual([600, 2050]);
    const red = await browser.locator('#red').screenshot();
    expect([sizeOf(red), await cornersOf(browser, red)]).toEqual([
      [120, 50],
      ['255,0,0', '255,0,0'],
    ]);
    expect(await cornersOf(browser, await browser.locator('#tall').screenshot())).toEqual([
      '0,0,255',
      '0,0,255',
    ]);
  });

  it('show an element in a cross-site frame, with another tab in front', async () => {
    const browser = await open(
      `<div style="height: 2000px"></div><iframe src="${site.serveCrossSite(RED)}"></iframe>`,
    );
    await browser.evaluate('void window.open()');
    const red = await browser.frame('iframe').locator('#red').screenshot();
    expect(await cornersOf(browser, red)).toEqual(['255,0,0', '255,0,0']);
  });
});

describe('a browser', () => {
  it('runs calls in order though none is awaited, and close waits for them', async () => {
    const browser = await open();
    browser.goto(
      site.serve(
        `<form action="${site.serve('', '/sent')}"><input name="q"><button>Go</button></form>`,
      ),
    );
    browser.type('input', 'one');
    browser.sleep({ timeout: 5 });
    browser.typeKeys('input', 'two');
    browser.click('button');
    await browser.close();
    expect(site.requests).toContain('/sent?q=onetwo');
    await browser.close();
    await expect(browser.title()).rejects.toThrow('title: the browser is closed.');
  });

  it('says that await is missing when a call is used as a value', async () => {
    const browser = await open('<input>');
    expect(() => `${browser.title()}`).toThrow('await is missing');
    await expect(browser.type('input', browser.title())).rejects.toThrow('is an await missing?');
  });

  it('fails at once when its tab crashes, and others go on', async () => {
    const [crashing, other] = [await open('<p>x</p>'), await open('<p>x</p>')];
    const waiting = expect(
      crashing.waitForSelector('#never', { timeout: 3_600_000 }),
    ).rejects.toThrow('crashed');
    await crashing.goto('chrome://crash').catch(() => {});
    await waiting;
    expect(await other.textContent('p')).toBe('x');
  });

  it('signs in with a weak password, and no prompt blocks what follows', async () => {
    const next = site.serve('<input id="after">');
    const browser = await open(
      `<form method="post" action="${next}"><input name="username"><input type="password" name="password"><button>In</button></form>`,
    );
    await browser.type('name=username', 'admin');
    await browser.type('name=password', 'password');
    await browser.click('button');
    await browser.click('#after');
    await browser.typeKeys('#after', 'typed');
    expect(await browser.inputValue('#after')).toBe('typed');
  });

  it('takes its options from a builder, and checks them', async () => {
    const options = CSTestingOptions.builder().args(['--user-agent=Tester']).slowMo(1).build();
    expect(await (await open('', options)).evaluate('navigator.userAgent')).toBe('Tester');
    await expect(createBrowser({ viewport: '800x600' })).rejects.toThrow('{ width, height }');
    expect(() => CSTestingOptions.builder().headless('no')).toThrow('true or false');
  });
});
