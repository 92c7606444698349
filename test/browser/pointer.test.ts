import { describe, expect, it } from 'vitest';
import { failure, logging, SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();

const COVER = 'position: fixed; inset: 0; background: #0003';
const BUTTON = '<button id="target">Buy</button>';

/** The ids of the elements that got a click. */
async function clicksAfter(html, selector = '#target', options = undefined) {
  const browser = await open(logging('click') + html);
  await browser.click(selector, options);
  return (await browser.evaluate('log')).join(' ').replaceAll('click:', '');
}

describe('a click reaches its element, once', () => {
  it.each(
    Object.entries({
      'that appears late': `<script>setTimeout(() => (document.body.innerHTML = '${BUTTON}'), 200)</script>`,
      'that is enabled late': `<fieldset disabled>${BUTTON}</fieldset>
        <script>setTimeout(() => (target.parentNode.disabled = false), 200)</script>`,
      'under an overlay that goes': `${BUTTON}<div id="cover" style="${COVER}"></div>
        <script>setTimeout(() => cover.remove(), 200)</script>`,
      'with opacity 0': `<button id="target" style="opacity: 0">Buy</button>`,
      'under a tall sticky header': `<div id="header" style="position: fixed; top: 0; width: 100%; height: 500px"></div>
        <div style="height: 3000px"></div>${BUTTON}<div style="height: 3000px"></div>`,
      'above a tall sticky footer': `<div id="footer" style="position: fixed; bottom: 0; width: 100%; height: 500px"></div>
        <div style="height: 3000px"></div>${BUTTON}<div style="height: 3000px"></div>`,
      'on a page that scrolls smoothly': `<style>html { scroll-behavior: smooth }</style><div style="height: 9000px"></div>${BUTTON}`,
      'wrapped over two lines': `<p id="p" style="width: 20ch; font: 16px/3 monospace">aaaaaaaaaaaaaaa <a id="target" href="#">bbb ccc</a> ddddddddddddd</p>`,
      'whose middle is covered': `<button id="target" style="width: 200px; height: 100px">Buy</button>
        <div id="badge" style="position: absolute; left: 80px; top: 40px; width: 60px; height: 40px"></div>`,
      'larger than the window': `<div id="target" style="width: 5000px; height: 5000px"></div>`,
      'deep in scrolled and turned containers': `<div style="height: 200px; overflow: auto; transform: rotate(25deg) scale(0.7)">
        <div style="height: 900px"></div><div style="width: 200px; overflow: auto"><div style="margin-left: 900px">${BUTTON}</div></div></div>`,
      'in a shadow root': `<x-a><template shadowrootmode="open">${BUTTON}</template></x-a>`,
      'in an SVG': `<svg width="200" height="200"><circle id="target" cx="99" cy="99" r="40"/></svg>`,
      'that is re-rendered all the time': `<div id="box">${BUTTON}</div>
        <script>setInterval(() => (box.innerHTML = '${BUTTON}'), 25)</script>`,
      'that is replaced as the pointer enters': `<div id="box">${BUTTON}</div>
        <script>box.addEventListener('mouseover', () => (box.innerHTML = '${BUTTON}'), { once: true })</script>`,
      'that an overlay covers as the pointer enters': `${BUTTON}<div id="cover" hidden style="${COVER}"></div>
        <script>target.addEventListener('mouseover', () => { cover.hidden = false; setTimeout(() => cover.remove(), 200); }, { once: true })</script>`,
      'that another takes the place of as the pointer enters': `<div>${BUTTON}</div>
        <script>target.addEventListener('mouseover', () => document.body.insertAdjacentHTML('afterbegin', '<div><button id="decoy">Buy</button></div>'), { once: true })</script>`,
      'on a page that overrides built-ins': `${BUTTON}<script>
        Document.prototype.querySelectorAll = Element.prototype.getBoundingClientRect = Document.prototype.elementFromPoint = null;
        window.Promise = window.setTimeout = window.requestAnimationFrame = window.MutationObserver = JSON.stringify = Array.prototype.map = null;</script>`,
    }),
  )('%s', async (_name, html) => {
    expect(await clicksAfter(html)).toBe('target');
  });

  it('that changes its text under the pointer', async () => {
    const html = `<button id="target" style="width: 99px" onmouseover="this.textContent = 'Unfollow'">Following</button>`;
    expect(await clicksAfter(html, 'text=Following')).toBe('target');
  });

  it('through a caption that lets the pointer through', async () => {
    const html = `<button id="target"><span style="pointer-events: none">Buy</span></button>`;
    expect(await clicksAfter(html, 'text=Buy')).toBe('target');
  });

  it('that opens a menu over itself when pressed', async () => {
    const browser =
      await open(`${logging('mousedown')}<button id="target" onmousedown="cover.hidden = false">Menu</button>
      <div id="cover" hidden style="${COVER}"></div>`);
    await browser.click('#target');
    expect(await browser.evaluate('log')).toEqual(['mousedown:target']);
  });

  it('under a strict content security policy', async () => {
    const browser = await open((_request, response) => {
      response.writeHead(200, {
        'content-type': 'text/html',
        'content-security-policy': "default-src 'none'",
      });
      response.end('<input type="checkbox">');
    });
    await browser.click('input');
    expect(await browser.evaluate(() => document.querySelector('input').checked)).toBe(true);
    await browser.waitForFunction('document.querySelector("input").checked');
  });
});

describe('a moving element is clicked only when it has stopped', () => {
  const step = `target.style.marginLeft = (x += 4) + 'px'`;
  it.each(
    Object.entries({
      'a transition': `target.style.transition = 'margin 0.6s ease-in'; target.offsetTop; target.style.marginLeft = '120px'`,
      'an animation': `target.animate({ translate: '120px' }, { duration: 600, fill: 'forwards', easing: 'ease-in' })`,
      'animation frames': `let x = 0; const move = () => { ${step}; if (x < 120) requestAnimationFrame(move); }; requestAnimationFrame(move)`,
      'a timer': `let x = 80; const timer = setInterval(() => { ${step}; if (x >= 120) clearInterval(timer); }, 15)`,
    }),
  )('by %s', async (_name, script) => {
    const browser =
      await open(`<body style="margin: 0"><button id="start" onclick="${script}">Start</button><br>
      <button id="target" style="width: 300px" onclick="window.at = this.getBoundingClientRect().x">Buy</button>`);
    await browser.click('#start');
    await browser.click('#target');
    expect(await browser.evaluate('at')).toBe(120);
  });
});

describe('a click that cannot happen says why', () => {
  it.each([
    [`${BUTTON}<div class="modal" style="${COVER}"></div>`, 'is covered by <div class="modal">'],
    [`<button id="target" disabled>Buy</button>`, 'is disabled'],
    [`<button id="target" aria-disabled="true">Buy</button>`, 'is disabled'],
    [`<div id="menu" hidden>${BUTTON}</div>`, '<div id="menu">Buy</div> has display: none'],
    [`<button id="target" style="visibility: hidden">Buy</button>`, 'visibility: hidden'],
    [`<div id="target"></div>`, 'it has no size'],
    [
      `<button id="target" style="position: fixed; left: -500px">Buy</button>`,
      'outside the viewport',
    ],
    [`<button id="target" style="pointer-events: none">Buy</button>`, 'pointer-events: none'],
    [`${BUTTON}<script>target.animate({ translate: '900px' }, 600000)</script>`, 'is still moving'],
    [`<select><option id="target">A</option></select>`, 'Use select()'],
  ])('%s', async (html, reason) => {
    const browser = await open(logging('click', 'mousedown') + html);
    expect((await failure(browser.click('#target', SOON))).message).toContain(reason);
    expect(await browser.evaluate('log')).toEqual([]);
  });

  it('on a page that hangs, and the browser still closes', async () => {
    const browser = await open('<button onclick="for (;;);">Hang</button>');
    expect((await failure(browser.click('button', SOON))).message).toContain('not responding');
    expect((await failure(browser.textContent('button', SOON))).message).toContain(
      'not responding',
    );
  });

  it('for an unknown option', async () => {
    await expect((await open(BUTTON)).click('button', { forced: true })).rejects.toThrow(
      'Did you mean "force"?',
    );
  });
});

describe('pointer input', () => {
  it('is trusted, and takes modifiers and a position', async () => {
    const browser =
      await open(`<div id="target" style="width: 200px; height: 3000px; border: 5px solid"
      onclick="window.seen = [event.isTrusted, event.shiftKey, event.altKey, event.offsetX, event.offsetY]"></div>`);
    await browser.click('#target', { modifiers: ['Shift'], position: { x: 10, y: 2500 } });
    expect(await browser.evaluate('seen')).toEqual([true, true, false, 10, 2500]);
  });

  it('goes to whatever is on top with force', async () => {
    expect(
      await clicksAfter(`${BUTTON}<div id="cover" style="${COVER}"></div>`, '#target', {
        force: true,
      }),
    ).toBe('cover');
  });

  it('double-clicks, right-clicks and hovers', async () => {
    const browser = await open(`${logging('click', 'dblclick', 'contextmenu')}${BUTTON}
      <script>oncontextmenu = () => false</script>
      <style>#tip { display: none } @media (hover: hover) { #menu:hover #tip { display: block } }</style>
      <div id="menu">Menu<a id="tip">Tip</a></div>`);
    await browser.doubleClick('#target');
    await browser.rightClick('#target');
    expect(await browser.isVisible('#tip')).toBe(false);
    await browser.hover('#menu');
    await browser.click('#tip');
    expect((await browser.evaluate('log')).join(' ')).toBe(
      'click:target click:target dblclick:target contextmenu:target click:tip',
    );
  });

  it('submits a form once, however slow the answer', async () => {
    const slow = site.held('<h1>Done</h1>');
    const browser = await open(
      `<form action="${slow.url}" method="post"><button>Pay</button></form>`,
      { actionTimeout: 5_000 },
    );
    const clicking = browser.click('button');
    await slow.requested;
    slow.release();
    await clicking;
    expect(await browser.isVisible('h1')).toBe(true);
    expect(site.requests.filter((url) => slow.url.endsWith(url))).toHaveLength(1);
  });
});

describe('dragging', () => {
  const BOX = 'width: 80px; height: 80px; background: gray';

  it('serves HTML5 drag and drop, to a target far below', async () => {
    const browser =
      await open(`<div id="from" draggable="true" style="${BOX}" ondragstart="event.dataTransfer.setData('text/plain', 'cargo')" ondragend="document.title = 'ended'"></div>
      <div id="to" style="${BOX}; margin-top: 2000px" ondragover="event.preventDefault()" ondrop="this.textContent += event.dataTransfer.getData('text/plain')"></div>`);
    await browser.dragAndDrop('#from', '#to');
    await browser.assertThat('#to').hasText('cargo', { exact: true });
    await browser.assertThat().hasTitle('ended');
  });

  it('serves a page that moves the element with the pointer', async () => {
    const browser =
      await open(`<div id="from" style="${BOX}; position: absolute; left: 0; top: 0; z-index: 1"></div>
      <div id="to" style="${BOX}; position: absolute; left: 400px; top: 200px"></div>
      <script>
        from.onpointerdown = () => (onpointermove = (event) => event.buttons && Object.assign(from.style, { left: event.x - 40 + 'px', top: event.y - 40 + 'px' }));
        onpointerup = () => (window.dropped = [from.offsetLeft, from.offsetTop]);
      </script>`);
    await browser.locator('#from').dragTo(browser.locator('#to'));
    expect(await browser.evaluate('dropped')).toEqual([400, 200]);
  });
});
