import { describe, expect, it } from 'vitest';
import { failure, SOON, useBrowser } from '../support/browser';

const { open } = useBrowser();

const PAGE = `
  <h1 id="title">Shop</h1><h2 id="sub">Offers</h2>
  <form id="form">
    <label>Your email <input id="email" name="user" placeholder="Your name"></label>
    <label for="pass">Password</label><input id="pass" type="password" name="children">
    <span id="hint">Country</span><select id="country" aria-labelledby="hint"><option>Peru</option></select>
    <button id="in" class="big red" data-testid="go"><b id="bold">Sign</b>   in</button>
    <button id="later" class="big">Sign in later</button>
    <input id="submit" type="submit" value="Send">
    <button id="ghost" hidden>Ghost</button>
  </form>
  <ul><li id="a">Don't go >> there <a id="a1" href="#">Edit</a></li><li id="b" title='say "hi"'>Two <a id="b1" href="#">Edit</a></li><li id="c">Three</li></ul>
  <x-card id="card"><template shadowrootmode="open"><div id="inner"><x-deep><template shadowrootmode="open"><button id="deep"><slot></slot></button></template>Deep</x-deep></div></template></x-card>
  <script>'Sign in'</script>`;

async function idsOf(locator) {
  const ids = [];
  for (const match of await locator.all()) ids.push(await match.getAttribute('id'));
  return ids.join(' ');
}

describe('selectors', () => {
  it('find a text as it is shown, as well as it is written', async () => {
    const browser = await open(`
      <button id="save">Save<span hidden>, please wait</span></button>
      <a id="blocks" href="#"><div>Order</div><div>history</div></a>
      <button id="loud" style="text-transform: uppercase">Pay now</button>
      <table><tr id="row"><td>Ann</td><td>Admin</td></tr></table>
      <p id="written">Room 2</p><div><p>Room</p><p>2 guests</p></div>
      <p id="apart">history of an Order</p>`);
    const expected = {
      'text="Save"': 'save',
      'text="Order history"': 'blocks',
      'text=Order history': 'blocks',
      'text=Room 2': 'written',
      'text="PAY NOW"': 'loud',
      'text="Pay now"': 'loud',
      'text="pay now"': '',
    };
    for (const [selector, ids] of Object.entries(expected)) {
      expect(await idsOf(browser.locator(selector)), selector).toBe(ids);
    }
    expect(await idsOf(browser.locator('tr').filter({ hasText: 'ann admin' }))).toBe('row');
  });

  it('find what the manual says', async () => {
    const browser = await open(PAGE);
    const expected = {
      '#email': 'email',
      'h1, h2': 'title sub',
      '//li[2]': 'b',
      '(//a)[2]': 'b1',
      'xpath=//h1': 'title',
      'name=user': 'email',
      'id="email"': 'email',
      "placeholder='Your name'": 'email',
      'placeholder=Your name': 'email',
      'title="say \\"hi\\""': 'b',
      'class="red big"': 'in',
      'class=big': 'in later',
      'text=Sign in': 'in later',
      'text="Sign in"': 'in',
      'text=sign in': '',
      'text=Send': 'submit',
      "text=Don't go >> there": 'a',
      'li >> first': 'a',
      'li >> last': 'c',
      'text=Edit >> nth=1': 'b1',
      'li >> nth=7': '',
      'li >> nth=1 >> a': 'b1',
      'id=b >> a': 'b1',
      'li:not(#a, [title*=" >> "]) > a': 'b1',
      'h1 + h2 ~ form > button.red': 'in',
      '#deep': 'deep',
      'x-card #inner button': 'deep',
      '#card > div': 'inner',
      'text=Deep': 'deep',
    };
    const found = {};
    for (const selector of Object.keys(expected))
      found[selector] = await idsOf(browser.locator(selector));
    expect(found).toEqual(expected);
  });

  it('stay inside the locator that they start from', async () => {
    const item = (await open(PAGE)).locator('#b');
    for (const selector of ['a', '> a', ':scope > a', '//a', './a', '(//a)[1]', 'text=Edit']) {
      expect(await idsOf(item.locator(selector)), selector).toBe('b1');
    }
    expect(await idsOf(item.locator('ul a'))).toBe('');
    expect(await idsOf(item.locator('+ li'))).toBe('c');
  });

  it('by role, label, text and the like', async () => {
    const browser = await open(PAGE);
    const cases = [
      [browser.getByRole('button', { name: 'sign in' }), 'in later'],
      [browser.getByRole('button', { name: 'Sign in', exact: true }), 'in'],
      [browser.getByRole('button', { name: /^(Send|Ghost|Deep)$/ }), 'submit deep'],
      [browser.getByRole('heading', { level: 2 }), 'sub'],
      [browser.getByRole('textbox'), 'email pass'],
      [browser.getByLabel('email'), 'email'],
      [browser.getByLabel('Country', { exact: true }), 'country'],
      [browser.getByPlaceholder('your'), 'email'],
      [browser.getByText('offers'), 'sub'],
      [browser.getByTestId('go'), 'in'],
      [browser.getByAttribute('title', 'say "hi"'), 'b'],
      [browser.locator('li').filter({ hasText: 'two' }).getByRole('link'), 'b1'],
      [
        browser
          .locator('li')
          .filter({ has: browser.locator('a') })
          .last(),
        'b',
      ],
    ];
    for (const [locator, ids] of cases) expect(await idsOf(locator), String(locator)).toBe(ids);
    expect(await browser.locator('li a').allTextContents()).toEqual(['Edit', 'Edit']);
  });
});

describe('a locator', () => {
  // With an hour to wait, only an immediate failure ends the test.
  const AT_ONCE = { timeout: 3_600_000 };

  it('fails at once on several matches, and lists them', async () => {
    const { message, stack } = await failure((await open(PAGE)).click('.big', AT_ONCE));
    expect(message).toMatch(
      /2 elements:\n.*id="in".*\n.*id="later".*\n.*\.first\(\), \.last\(\) or \.nth\(n\)/,
    );
    expect(stack.split('\n    at ')[1]).toContain('selectors.test.ts');
  });

  it('lists the nearest candidates when nothing matches', async () => {
    const browser = await open(PAGE);
    expect((await failure(browser.click('#emial', SOON))).message).toMatch(
      /nearest are:\n.*id="email"/,
    );
    const byRole = browser.getByRole('button', { name: 'Sent' });
    expect((await failure(byRole.click(SOON))).message).toMatch(/nearest are:\n.*id="submit"/);
  });

  it('fails at once when it is malformed', async () => {
    const browser = await open(PAGE);
    const problems = {
      'div[': 'never closed',
      'input[name="x': 'never closed',
      'name="x': 'never closed',
      'a >': 'not a valid CSS',
      '#absent >> ###': 'not a valid CSS',
      'p:contains(x)': 'use text=',
      '//div[': 'not a valid XPath',
      '//a/@href': 'End it at the element',
      'li >> nth=x': 'whole number',
      'text=': 'nothing after',
      ' ': 'empty',
    };
    for (const [selector, problem] of Object.entries(problems)) {
      await expect(browser.click(selector, AT_ONCE), selector).rejects.toThrow(problem);
    }
    await expect(browser.getByRole('buton').count()).rejects.toThrow('Did you mean "button"?');
    await expect(browser.isVisible('a >')).rejects.toThrow('not a valid CSS');
    await expect(browser.click(undefined)).rejects.toThrow('must be a string');
  });

  it('finds and clicks what is slotted into a component', async () => {
    const browser =
      await open(`<x-modal><template shadowrootmode="open"><div role="dialog"><slot></slot></div></template>
      <x-button onclick="document.title = 'Placed'"><template shadowrootmode="open"><button><slot></slot></button></template>Place the order</x-button></x-modal>`);
    await browser.getByRole('dialog').getByRole('button').click();
    expect(await browser.title()).toBe('Placed');
  });

  it('is resolved anew at each use', async () => {
    const browser = await open('<p>one</p>');
    const paragraph = browser.locator('p');
    expect(await paragraph.textContent()).toBe('one');
    await browser.evaluate(`document.body.innerHTML = '<p>two</p>'`);
    expect(await paragraph.textContent()).toBe('two');
  });
});
