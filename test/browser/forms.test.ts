import { describe, expect, it } from 'vitest';
import { failure, logging, SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();
const logOf = async (browser) => (await browser.evaluate('log.splice(0)')).join(' ');

describe('type', () => {
  it('replaces the content of every kind of field', async () => {
    const fields = [
      ['<input value="old">', `Zoë 日本語 🙂 "quoted" \\ </script> \${x}`],
      ['<input type="email" value="a@b.c">', 'ann@shop.test'],
      ['<input type="number" value="1">', '-12.5'],
      ['<input type="date">', '2030-12-31'],
      ['<input type="time">', '23:59'],
      ['<input type="range" max="10">', '7'],
      ['<input type="color">', '#ff8800'],
      ['<textarea>old</textarea>', 'one\ntwo'],
      ['<div contenteditable>old <b>text</b></div>', 'new'],
    ];
    const browser = await open(fields.map(([html]) => html).join(''));
    for (const [index, [html, text]] of fields.entries()) {
      const field = browser.locator('body > *').nth(index);
      await field.type(text);
      expect(await field.inputValue(), html).toBe(text);
      if (/range|color/.test(html)) continue;
      await field.type('');
      await field.type('');
      expect(await field.inputValue(), html).toBe('');
    }
  });

  it('fires input at once, and change on Enter or on leaving', async () => {
    const browser = await open(
      `${logging('input', 'change')}<input id="a"><label>B <input id="b"></label>`,
    );
    await browser.type('#a', 'x');
    expect(await logOf(browser)).toBe('input:a');
    await browser.type('text=B', 'y');
    await browser.pressKey('Enter');
    expect(await logOf(browser)).toBe('change:a input:b change:b');
  });

  it('never puts the text into a field that stole the focus', async () => {
    const browser = await open(`<input id="a"><input id="thief">
      <script>a.addEventListener('focus', () => setTimeout(() => thief.focus()), { once: true })</script>`);
    await browser.type('#a', 'mine');
    expect([await browser.inputValue('#a'), await browser.inputValue('#thief')]).toEqual([
      'mine',
      '',
    ]);
  });

  it('waits for a field that is read-only at first', async () => {
    const browser = await open(
      `<input id="a" readonly><script>setTimeout(() => (a.readOnly = false), 200)</script>`,
    );
    await browser.type('#a', 'x');
    expect(await browser.getAttribute('#a', 'value')).toBe('x');
  });

  it.each([
    ['<p id="a">Text</p>', 'x', 'does not take text'],
    ['<select id="a"></select>', 'x', 'Use select()'],
    ['<input id="a" type="date">', '31/12/2030', 'It takes 2030-12-31'],
    ['<input id="a" type="number">', 'ten', 'a number'],
    ['<input id="a" type="range" max="10">', '11', 'within its limits'],
    ['<input id="a" readonly>', 'x', 'is read-only'],
    [
      '<input id="a"><dialog id="d"><input></dialog><script>d.showModal()</script>',
      'x',
      'behind <dialog',
    ],
    ['<input id="a">', 7, 'must be a string'],
  ])('refuses %s', async (html, text, problem) => {
    await expect((await open(html)).type('#a', text, SOON)).rejects.toThrow(problem);
  });
});

describe('keys', () => {
  it('are appended one by one', async () => {
    const browser = await open(
      `<input type="email" value="a" onkeydown="(window.keys ??= []).push(event.key + event.keyCode)">`,
    );
    await browser.typeKeys('input', 'B@c', { delay: 1 });
    expect(await browser.inputValue('input')).toBe('aB@c');
    expect(await browser.evaluate('keys')).toEqual(['B66', '@50', 'c67']);
  });

  it('edit, move the focus and make chords', async () => {
    const browser = await open('<textarea id="a">old</textarea><input id="b">');
    await browser.locator('#a').pressKey('ControlOrMeta+A');
    await browser.pressKey('BACK_SPACE');
    await browser.typeKeys('#a', 'é🙂\n');
    for (const key of ['Shift+a', '+', 'Shift+1', 'Space', 'Tab']) await browser.pressKey(key);
    expect(await browser.inputValue('#a')).toBe('é🙂\nA+! ');
    await browser.assertThat('#b').isFocused();
    await browser.focus('#a');
    await browser.assertThat('#b').not.isFocused();
  });

  it('submit a form, and what follows sees the next page', async () => {
    const browser = await open(
      `<form action="${site.serve('<h1>Found</h1>')}"><input name="q"></form>`,
    );
    await browser.locator('input').pressKey('Enter');
    expect(await browser.isVisible('h1')).toBe(true);
  });

  it('are refused by an unknown name', async () => {
    const browser = await open('');
    await expect(browser.pressKey('Entr')).rejects.toThrow(
      'Unknown key "Entr". Did you mean "Enter"?',
    );
    await expect(browser.pressKey('Tab+A')).rejects.toThrow('no modifier');
  });
});

describe('select', () => {
  const OPTIONS =
    '<option value="r">Red</option><option value="g">Dark  green</option><option value="b">Blue</option>';

  it('takes a label, a value, an index or a string, and fires one change', async () => {
    const browser = await open(`${logging('change')}<select id="s">${OPTIONS}</select>`);
    for (const [option, value] of [
      [{ label: 'Dark green' }, 'g'],
      [{ value: 'b' }, 'b'],
      [{ index: 0 }, 'r'],
      ['g', 'g'],
      ['Blue', 'b'],
    ]) {
      await browser.select('#s', option);
      expect([await browser.inputValue('#s'), await logOf(browser)]).toEqual([value, 'change:s']);
    }
  });

  it('replaces a multiple selection', async () => {
    const browser = await open(`${logging('change')}<select id="s" multiple>${OPTIONS}</select>`);
    await browser.select('#s', 'r');
    await browser.select('#s', ['g', { index: 2 }]);
    expect(await browser.evaluate('[...s.selectedOptions].map((o) => o.value)')).toEqual([
      'g',
      'b',
    ]);
    await browser.select('#s', []);
    expect([await browser.isSelected('#s'), await logOf(browser)]).toEqual([
      false,
      'change:s change:s change:s',
    ]);
  });

  it('waits for an option, and lists those there are if it never comes', async () => {
    const browser = await open(
      `<select id="s"></select><p>x</p><script>setTimeout(() => (s.innerHTML = '${OPTIONS}'), 200)</script>`,
    );
    await browser.select('#s', 'Blue');
    expect((await failure(browser.select('#s', 'Pink', SOON))).message).toMatch(
      /Pink[^]*"Red"[^]*"Blue"/,
    );
    await expect(browser.select('#s', ['r', 'g'])).rejects.toThrow('takes one option');
    await expect(browser.select('#s', { text: 'Red' })).rejects.toThrow('{ label }');
    await expect(browser.select('p', 'r')).rejects.toThrow('is not a <select>');
  });

  it('follows a change that navigates', async () => {
    const browser = await open(
      `<select onchange="location = '${site.serve('<h1>Next</h1>')}'">${OPTIONS}</select>`,
    );
    await browser.select('select', 'g');
    expect(await browser.isVisible('h1')).toBe(true);
  });
});

describe('check and uncheck', () => {
  it.each([
    ['a checkbox', '<input id="c" type="checkbox">'],
    ['a radio button', '<input id="c" type="radio">'],
    [
      'a box hidden behind its label',
      '<input id="c" type="checkbox" hidden><label for="c">Agree</label>',
    ],
    [
      'a box moved off screen',
      '<label><input id="c" type="checkbox" style="position: fixed; left: -999px">Agree</label>',
    ],
    [
      'a box whose label has a link',
      '<label><input id="c" type="checkbox" hidden>I accept <a href="/away">the long terms</a></label>',
    ],
  ])('%s gets one click and one change, and none if it is so already', async (_name, html) => {
    const browser = await open(
      `${html}<script>log = []; c.onclick = c.onchange = (event) => { log.push(event.type) }</script>`,
    );
    for (const [call, state] of [
      ['check', true],
      ['uncheck', false],
    ]) {
      await browser[call]('#c');
      await browser[call]('#c');
      expect([await browser.isSelected('#c'), await logOf(browser)]).toEqual([
        state,
        'click change',
      ]);
    }
  });

  it('fail on another element, and when the page undoes the click', async () => {
    const browser = await open('<button>No</button><input type="checkbox" onclick="return false">');
    await expect(browser.check('button')).rejects.toThrow('is not a checkbox or radio');
    await expect(browser.check('input', SOON)).rejects.toThrow('the page left it unchecked');
  });

  it('accept a box that goes away when it is ticked', async () => {
    const browser = await open(
      `<p><input type="checkbox" onchange="this.parentNode.remove()">One</p><p><input type="checkbox">Two</p>`,
    );
    await browser.locator('input').first().check();
    expect(await browser.locator('p').allTextContents()).toEqual(['Two']);
    expect(await browser.isSelected('input')).toBe(false);
  });
});

describe('upload', () => {
  it('sets and clears the files of an input, even a hidden one', async () => {
    const browser = await open(
      `${logging('change')}<input id="f" type="file" multiple hidden><input id="one" type="file"><p>x</p>`,
    );
    await browser.upload('#f', ['package.json', 'LICENSE']);
    expect(
      await browser.evaluate(
        'Promise.all([...f.files].map(async (file) => file.name + (await file.text())[0]))',
      ),
    ).toEqual(['package.json{', 'LICENSEM']);
    await browser.upload('#f', []);
    expect([await browser.evaluate('f.files.length'), await logOf(browser)]).toEqual([
      0,
      'change:f change:f',
    ]);

    await expect(browser.upload('#f', 'absent.pdf')).rejects.toThrow('absent.pdf does not exist');
    await expect(browser.upload('#one', ['LICENSE', 'LICENSE'])).rejects.toThrow('takes one file');
    await expect(browser.upload('p', 'LICENSE')).rejects.toThrow('is not an <input type="file">');
  });
});

it('reads the state of elements', async () => {
  const browser =
    await open(`<input id="plain" data-empty=""><input id="off" disabled><input id="fixed" readonly>
    <div id="editor" contenteditable>x</div><select><option id="first">A</option></select>
    <div style="opacity: 0"><p id="clear">x</p></div><p id="none" hidden>x</p><p id="empty"></p>
    <div id="contents" style="display: contents"><p>x</p></div>`);
  const where = async (read, ...ids) => {
    const matching = [];
    for (const id of ids) if (await browser[read](`#${id}`)) matching.push(id);
    return matching;
  };
  expect(await where('isVisible', 'plain', 'clear', 'none', 'empty', 'contents', 'absent')).toEqual(
    ['plain', 'contents'],
  );
  expect(await where('isDisabled', 'plain', 'off', 'fixed')).toEqual(['off']);
  expect(await where('isEditable', 'plain', 'off', 'fixed', 'editor', 'empty')).toEqual([
    'plain',
    'editor',
  ]);
  expect(await where('isSelected', 'first', 'plain')).toEqual(['first']);
  expect([
    await browser.getAttribute('#plain', 'data-empty'),
    await browser.getAttribute('#plain', 'no'),
  ]).toEqual(['', null]);
  await expect(browser.inputValue('#empty')).rejects.toThrow('has no value');
});
