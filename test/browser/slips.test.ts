// Pages that change under an action, or show less than their DOM holds.
import { expect, it } from 'vitest';
import { logging, SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();
const logOf = async (browser) => (await browser.evaluate('log')).join(' ');

it('clicks a button that its own press pushes away, through a message shown on blur', async () => {
  const browser =
    await open(`${logging('click')}<style>body > :not([hidden], style, script) { display: block; height: 30px; margin: 0 }</style>
    <input onblur="problem.hidden = false"><p id="problem" hidden>Required</p><button id="cancel">Cancel</button><button id="save">Save</button>`);
  await browser.type('input', 'x');
  await browser.click('#save');
  expect(await logOf(browser)).toBe('click:save');
});

it("keeps a double click's second half from the element that took the first one's place", async () => {
  const browser = await open(
    `${logging('click')}<button id="one" onclick="this.remove()">A</button><button id="two">A</button>`,
  );
  await browser.doubleClick('#one');
  expect(await logOf(browser)).toBe('click:one');
});

it('sends no key after a focus that the page has passed on', async () => {
  const browser = await open(
    `<input id="a" onfocus="setTimeout(() => frames[0].other.focus())"><iframe srcdoc="<input id=other>"></iframe>`,
  );
  await expect(browser.type('#a', 'x', SOON)).rejects.toThrow('does not take the focus');
  await expect(browser.locator('#a').pressKey('x', SOON)).rejects.toThrow(
    'does not take the focus',
  );
  expect(await browser.frame('iframe').inputValue('input')).toBe('');
});

it('types on into a field that is re-rendered at each key', async () => {
  const browser = await open(
    `<p oninput="this.innerHTML = '<input value=' + event.target.value + '>'"><input></p>`,
  );
  await browser.typeKeys('input', 'abc');
  expect(await browser.inputValue('input')).toBe('abc');
});

it('fails a check that the page answers with a new, unchecked box', async () => {
  const browser = await open(
    `<p onclick="this.innerHTML = this.innerHTML"><input id="box" type="checkbox"></p>`,
  );
  await expect(browser.check('#box', SOON)).rejects.toThrow('left it unchecked');
});

it('drops on the free part of a target whose middle is covered', async () => {
  const zone = `ondragover="return false" ondrop="document.title = this.id"`;
  const browser =
    await open(`<p id="from" draggable="true">Drag</p><div id="to" style="height: 300px" ${zone}></div>
    <div id="other" style="position: absolute; left: 45%; top: 150px; width: 10%; height: 100px" ${zone}></div>`);
  await browser.dragAndDrop('#from', '#to');
  await browser.assertThat().hasTitle(/./);
  expect(await browser.title()).toBe('to');
});

it("takes a hidden frame's content as hidden", async () => {
  const frame = (
    await open(`<iframe style="visibility: hidden" srcdoc="<p>Text</p><input>"></iframe>`)
  ).frame('iframe');
  expect([await frame.textContent('p'), await frame.isVisible('p')]).toEqual(['Text', false]);
  await frame.assertThat('p').isHidden();
  await expect(frame.type('input', 'x', SOON)).rejects.toThrow('is not visible');
});

it('does not take an element as absent while its document is still arriving', async () => {
  const url = site.serve((_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).write('<h1>Top</h1>'.padEnd(2_000)),
  );
  const browser = await open('');
  await browser.evaluate(`document.body.innerHTML = '<iframe src="${url}"></iframe>'`);
  await browser.frame('iframe').assertThat('h1').isVisible();
  await expect(browser.frame('iframe').assertThat('.error').isHidden(SOON)).rejects.toThrow(
    'still arriving',
  );
});

it("reads a text area's live text, and masks a token in the URL", async () => {
  const browser = await open(
    `<textarea>old</textarea><script>history.pushState(0, '', '/back?access_token=0123456789')</script>`,
  );
  await browser.type('textarea', 'new');
  await browser.assertThat('textarea').hasText('new', { exact: true });
  await expect(browser.assertThat().hasURL('/other', { timeout: 0 })).rejects.toThrow(
    'access_token=••••••',
  );
});

it.each([
  ['moves it', 'note.hidden = false'],
  ['moves it each time', "note.before(document.createElement('br'), document.createElement('br'))"],
])('presses once where the press itself %s', async (_what, effect) => {
  const browser = await open(`${logging('pointerdown', 'mousedown', 'mouseup', 'click')}
    <p id="note" hidden>Updated</p><div><button id="more" onmousedown="${effect}">+</button></div>`);
  await browser.click('#more');
  await browser.click('#more');
  const once = 'pointerdown:more mousedown:more mouseup:more click:more';
  expect(await logOf(browser)).toBe(`${once} ${once}`);
});

it('does not let a button give up a press because it moved', async () => {
  const browser = await open(`<input onblur="note.hidden = false"><p id="note" hidden>Required</p>
    <div><button onpointerdown="armed = true" onpointerleave="armed = false" onpointerup="document.title = armed">Go</button></div>`);
  await browser.focus('input');
  await browser.click('button');
  expect(await browser.title()).toBe('true');
});

it('waits for a hidden button, not for the sentence around it', async () => {
  const browser = await open(`<div>Delete is locked <button hidden>Delete</button></div>`);
  await expect(browser.click('text=Delete', SOON)).rejects.toThrow(/<button.* is not visible/);
});

it('types on when a dialog takes the focus, but follows the boxes of a code', async () => {
  const browser = await open(`
    <div id="box" tabindex="-1"><input id="name" oninput="if (value === 'An') box.focus()"></div>
    <input id="first" oninput="second.focus()"><input id="second">`);
  await browser.typeKeys('#name', 'Anna');
  await browser.typeKeys('#first', '12');
  const values = ['#name', '#first', '#second'].map((field) => browser.inputValue(field));
  expect(await Promise.all(values)).toEqual(['Anna', '1', '2']);
});

it('selects in a list that passes its focus on to a widget', async () => {
  const browser = await open(
    `<select onfocus="widget.focus()"><option>a<option>b</select><p id="widget" tabindex="0">a</p>`,
  );
  await browser.select('select', 'b');
  expect(await browser.inputValue('select')).toBe('b');
});

it('takes a component around a disabled button as disabled', async () => {
  const browser = await open(
    `<x-button disabled><template shadowrootmode="open"><button disabled>Go</button></template></x-button>`,
  );
  expect(await browser.isDisabled('x-button')).toBe(true);
});

it("reads an editor's paragraphs as lines", async () => {
  const browser = await open(`<div contenteditable><p>a</p><p><br></p><p>b</p></div>`);
  expect(await browser.inputValue('div')).toBe('a\n\nb');
});

it('leaves out text that is never drawn, and a hidden copy of a caption', async () => {
  const browser = await open(`${logging('click')}
    <div id="box">Seen<p hidden="until-found">no</p><canvas>no</canvas><svg><title>no</title></svg></div>
    <button id="save">Save<span hidden>Save your work</span></button>
    <p id="count" style="text-transform: capitalize">e-mail<!-- -->s left</p>`);
  await browser.assertThat('#box').hasText('Seen', { exact: true });
  await browser.assertThat('#count').hasText('E-Mails Left');
  await browser.click('text=Save');
  expect(await logOf(browser)).toBe('click:save');
});

it('clicks what rests in the middle of a long animation', async () => {
  const browser = await open(`${logging('click')}<button id="undo">Undo</button>
    <script>undo.animate({ translate: ['0 0', '0 0', '0 100px'] }, 600000)</script>`);
  await browser.click('#undo');
  expect(await logOf(browser)).toBe('click:undo');
});

it('lets a page that looks for the pointer on a timer see where a drag ends', async () => {
  const browser = await open(`<p id="from">From</p><p id="to">To</p><script>
    let last, over;
    onmousemove = (event) => (last = event.target.id);
    onmousedown = () => setInterval(() => (over = last), 50);
    onmouseup = () => (document.title = over);</script>`);
  await browser.dragAndDrop('#from', '#to');
  expect(await browser.title()).toBe('to');
});
