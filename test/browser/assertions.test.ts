import { describe, expect, it } from 'vitest';
import { failure, SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();

const PAGE = `<title>My  shop</title>
  <h1 class="big red" data-id="7" style="background-color: red">Hello,
     <b>Ann</b><span hidden>secret</span></h1>
  <table><tr><td>Tea</td><td>5</td></tr></table><p id="loud" style="text-transform: uppercase">quiet</p>
  <input id="name" value="Ann"><input id="off" disabled><input id="box" type="checkbox" checked>
  <ul><li>One</li><li>Two</li></ul><div id="empty"> </div><p id="gone" hidden>x</p>
  <script>document.getElementById('name').focus()</script>`;

const ONCE = { timeout: 0 };

describe('each assertion', () => {
  const TRUE = [
    ['h1', 'isVisible'],
    ['#gone', 'isHidden'],
    ['#absent', 'isHidden'],
    ['#name', 'isEnabled'],
    ['#off', 'isDisabled'],
    ['#name', 'isEditable'],
    ['#box', 'isSelected'],
    ['#name', 'isFocused'],
    ['#empty', 'isEmpty'],
    ['#off', 'isEmpty'],
    ['h1', 'hasText', 'Hello, Ann'],
    ['h1', 'hasText', /^Hello, \w+$/],
    ['tr', 'hasText', 'Tea 5'],
    ['#loud', 'hasText', 'QUIET'],
    ['li', 'hasText', ['One', /w/]],
    ['#name', 'hasValue', 'Ann'],
    ['h1', 'hasAttribute', 'data-id'],
    ['h1', 'hasAttribute', 'data-id', '7'],
    ['h1', 'hasClass', 'red'],
    ['h1', 'hasCSS', 'backgroundColor', 'rgb(255, 0, 0)'],
    ['li', 'hasCount', 2],
    ['#absent', 'hasCount', 0],
  ];
  const FALSE = [
    ['#gone', 'isVisible'],
    ['#absent', 'isVisible'],
    ['h1', 'isHidden'],
    ['#off', 'isEnabled'],
    ['#name', 'isDisabled'],
    ['#off', 'isEditable'],
    ['#name', 'isSelected'],
    ['#box', 'isFocused'],
    ['#name', 'isEmpty'],
    ['h1', 'hasText', 'hello'],
    ['h1', 'hasText', 'secret'],
    ['h1', 'hasText', ''],
    ['li', 'hasText', ['Two', 'One']],
    ['li', 'hasText', ['One']],
    ['#name', 'hasValue', 'An'],
    ['h1', 'hasAttribute', 'title'],
    ['h1', 'hasAttribute', 'class', 'big'],
    ['h1', 'hasClass', 're'],
    ['h1', 'hasCSS', 'display', 'none'],
    ['li', 'hasCount', 1],
  ];

  it.each([
    [true, TRUE],
    [false, FALSE],
  ])('that is %s passes one way and fails the other', async (isTrue, cases) => {
    const browser = await open(PAGE);
    for (const [selector, name, ...args] of cases) {
      const plain = browser.assertThat(selector);
      const [passing, failing] = isTrue ? [plain, plain.not] : [plain.not, plain];
      await passing[name](...args);
      await expect(failing[name](...args, ONCE), `${selector} ${name} ${args}`).rejects.toThrow(
        'Expected:',
      );
    }
  });

  it('on the page', async () => {
    const browser = await open(PAGE, { baseURL: site.origin });
    await browser
      .assertThat()
      .hasTitle('y sh')
      .hasTitle('My shop', { exact: true })
      .not.hasTitle(/^x/)
      .hasURL('**/page-*');
    await browser.assertThat().hasURL(new URL(await browser.url()).pathname, { exact: true });
    await expect(browser.assertThat().hasTitle('shop', { exact: true, ...ONCE })).rejects.toThrow(
      'Received: "My shop"',
    );
    await expect(browser.assertThat().not.hasURL('page', ONCE)).rejects.toThrow(
      'Expected: not URL matching "page"',
    );
  });
});

describe('an assertion', () => {
  it('is tried until it holds, also for a change that raises no event', async () => {
    const browser = await open(
      `<input id="a"><script>setTimeout(() => (a.value = 'late'), 200)</script>`,
    );
    await browser.assertThat('#a').hasValue('late');
    expect(await browser.inputValue('#a')).toBe('late');
  });

  it('fails with the locator, what was expected and what was last seen', async () => {
    const browser = await open(PAGE);
    const { message } = await failure(
      browser
        .assertThat(browser.locator('li').last())
        .isVisible()
        .hasText('Three', SOON)
        .isEnabled(),
    );
    expect(message).toContain(
      'Locator:  li >> last\nExpected: text containing "Three"\nReceived: "Two"',
    );
  });

  it('does not pass, even negated, on an element that is not there', async () => {
    const browser = await open(PAGE);
    await expect(browser.assertThat('#absent').not.hasText('x', ONCE)).rejects.toThrow(
      'no element matches',
    );
    await expect(browser.assertThat('li').isVisible()).rejects.toThrow('matches 2 elements');
    await expect(browser.assertThat(undefined).isVisible()).rejects.toThrow('must be a string');
  });

  it('is hard outside a test, where nothing could collect a soft miss', async () => {
    await expect((await open(PAGE)).verifyThat('h1').isHidden(ONCE)).rejects.toThrow(
      'Received: visible',
    );
  });
});
