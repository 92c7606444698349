import { describe, expect, it } from 'vitest';
import { failure, logging, SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();

const FORM = `${logging('click')}<div style="height: 900px"></div><input id="name"><button id="go" style="padding: 0; font-size: 8px">Go</button>
  <select><option>A</option><option>B</option></select><input type="file">`;

async function expectUsable(frame) {
  await frame.type('#name', 'Ann');
  await frame.locator('#name').pressKey('!');
  await frame.getByRole('button', { name: 'Go' }).click();
  await frame.select('select', 'B');
  await frame.upload('[type=file]', 'LICENSE');
  await frame.assertThat('#name').hasValue('Ann!');
  expect(await frame.evaluate('log')).toEqual(['click:go']);
  expect(await frame.content()).toContain('id="go"');
}

describe.each([
  ['same-site', (html) => site.serve(html)],
  ['cross-site', (html) => site.serveCrossSite(html)],
])('a %s frame', (_kind, serve) => {
  it('works far down the page', async () => {
    const browser = await open(
      `<div style="height: 3000px"></div><iframe loading="lazy" src="${serve(FORM)}"></iframe>`,
    );
    await expectUsable(browser.frame('iframe'));
  });

  it('works far down the page, where its animations do not start', async () => {
    const entering = `<style>@keyframes in { from { translate: 50px } } body { animation: in 0.3s }</style>`;
    const browser = await open(
      `<div style="height: 4000px"></div><iframe src="${serve(FORM + entering)}"></iframe>`,
    );
    await browser.frame('iframe').click('#go');
    expect(await browser.frame('iframe').evaluate('log')).toEqual(['click:go']);
  });

  it('works nested, scaled, turned and padded', async () => {
    const middle = serve(
      `<div style="height: 500px"></div><iframe id="b" style="scale: 0.8; border: 9px solid" src="${site.serve(FORM)}"></iframe>`,
    );
    const browser =
      await open(`<div style="transform: rotate(20deg) scale(0.8); margin: 900px 100px">
      <iframe id="a" style="padding: 30px; width: 400px; height: 300px" src="${middle}"></iframe></div>`);
    await expectUsable(browser.frame('#a').frame('#b'));
  });

  it('is followed when it comes late, reloads and is replaced', async () => {
    const browser = await open(
      `<script>add = () => (document.body.innerHTML = '<iframe src="${serve(FORM)}"></iframe>'); setTimeout(add, 200)</script>`,
    );
    const frame = browser.frame('iframe');
    await expectUsable(frame);
    await frame.evaluate('location.reload()');
    await expectUsable(frame);
    await browser.evaluate('add()');
    await expectUsable(frame);
  });

  it('is followed from site to site, and can navigate the tab', async () => {
    const top = site.serve('<h1>Top</h1>');
    const second = site.serve(`<a href="${top}" target="_top">Second</a>`);
    const first = site.serveCrossSite(`<a href="${second}">First</a>`);
    const browser = await open(`<iframe src="${serve(`<a href="${first}">Start</a>`)}"></iframe>`);
    const frame = browser.frame('iframe');
    for (const text of ['Start', 'First', 'Second']) {
      expect(await frame.locator('a').allTextContents()).toEqual([text]);
      await frame.click('a');
    }
    await browser.assertThat('h1').hasText('Top');
  });

  it('is not clicked through an overlay of its parent', async () => {
    const browser = await open(
      `${logging('click')}<iframe src="${serve(FORM)}"></iframe><div id="cover" style="position: fixed; inset: 0"></div>`,
    );
    const { message } = await failure(browser.frame('iframe').click('#go', { timeout: 4_000 }));
    expect(message).toContain('is covered by <div id="cover">');
    expect(await browser.evaluate('log')).toEqual([]);
  });

  it('gets no click that was meant for the page that it slid over', async () => {
    const browser = await open(`${logging('click')}<button id="target">Buy</button>
      <iframe id="ad" style="position: fixed; top: 300px; left: 0" src="${serve(logging('click', 'mousedown'))}"></iframe>
      <script>target.addEventListener('mouseover', () => { ad.style.top = 0; setTimeout(() => (ad.style.top = '300px'), 300); }, { once: true })</script>`);
    await browser.click('#target');
    expect(await browser.evaluate('log')).toEqual(['click:target']);
    expect(await browser.frame('#ad').evaluate('log')).toEqual([]);
  });

  it('can remove itself when it is clicked', async () => {
    const browser =
      await open(`<iframe src="${serve(`<button onclick="parent.postMessage('', '*')">Close</button>`)}"></iframe>
      <script>closed_ = 0; onmessage = () => { closed_++; document.querySelector('iframe').remove(); }</script>`);
    await browser.frame('iframe').click('button');
    await browser.frame('iframe').assertThat('button').isHidden();
    expect(await browser.evaluate('closed_')).toBe(1);
  });

  it('has its dialogs answered', async () => {
    const browser = await open(
      `<iframe src="${serve(`<button onclick="this.textContent = confirm('?')">Ask</button>`)}"></iframe>`,
    );
    await browser.frame('iframe').click('button');
    expect(await browser.frame('iframe').textContent('button')).toBe('true');
  });
});

describe('other frames', () => {
  it('are never read from the document that they have just left for another site', async () => {
    let url = '';
    for (let hop = 7; hop >= 0; hop--) {
      const html = `<a href="${url}">Page ${hop}</a>`;
      url = hop % 2 === 0 ? site.serve(html) : site.serveCrossSite(html);
    }
    const frame = (await open(`<iframe src="${url}"></iframe>`)).frame('iframe');
    for (let hop = 1; hop <= 7; hop++) {
      await frame.click('a');
      expect(await frame.locator('a').allTextContents()).toEqual([`Page ${hop}`]);
    }
  });

  it('one that is sandboxed without scripts', async () => {
    const browser = await open(
      `<iframe sandbox srcdoc="<input id=a><input id=b type=checkbox>"></iframe>`,
    );
    const frame = browser.frame('iframe');
    await frame.type('#a', 'x');
    await frame.check('#b');
    expect([await frame.inputValue('#a'), await frame.isSelected('#b')]).toEqual(['x', true]);
    await expect(frame.click('#absent', SOON)).rejects.toThrow('no element matches');
  });

  it('one that its parent writes, as editors do, and one that is empty', async () => {
    const browser = await open(`<iframe id="editor"></iframe><iframe id="blank"></iframe><script>
      const page = editor.contentDocument; page.open(); page.write('<body contenteditable><p>old</p></body>'); page.close();</script>`);
    await browser.frame('#editor').click('p');
    await browser.frame('#editor').type('body', 'new');
    expect(await browser.frame('#editor').textContent('body')).toBe('new');
    expect(await browser.frame('#blank').evaluate('location.href')).toBe('about:blank');
  });

  it('a missing one, and an element that is none', async () => {
    const browser = await open('<p>x</p>');
    expect(await browser.frame('#absent').isVisible('p')).toBe(false);
    await expect(browser.frame('#absent').click('p', SOON)).rejects.toThrow(
      'looking for the frame, no element',
    );
    await expect(browser.frame('p').click('p')).rejects.toThrow('is not a frame');
  });
});

it('leaves workers running', async () => {
  const browser = await open('');
  const answer = browser.evaluate(
    `new Promise((done) => (new Worker(URL.createObjectURL(new Blob(['postMessage(7)']))).onmessage = (event) => done(event.data)))`,
  );
  expect(await answer).toBe(7);
});
