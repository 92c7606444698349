import { describe, expect, it } from 'vitest';
import { SOON, useBrowser } from '../support/browser';

const { open, site } = useBrowser();

describe('evaluate', () => {
  it('carries data both ways unchanged', async () => {
    const browser = await open('');
    const data = {
      plain: [1, -0, NaN, -Infinity, 10n, null, undefined, true, '`${x}` "\u2028 </script>'],
      rich: [new Date(5), /a\/b/gi, new Map([[{ k: 1 }, new Set([2])]])],
      ['__proto__']: 'a key',
    };
    expect(await browser.evaluate((value) => value, data)).toStrictEqual(data);
    const circular = await browser.evaluate('const a = {}; a.self = a; a');
    expect(circular.self).toBe(circular);
  });

  it('gives plain data for rectangles and proxies, and a description for elements', async () => {
    const browser = await open('<body style="margin: 7px">');
    const result = await browser.evaluate(() => [
      document.body.getBoundingClientRect(),
      new Proxy({ a: [1] }, {}),
      document.body,
    ]);
    expect(result).toMatchObject([{ x: 7 }, { a: [1] }, '[node]']);
  });

  it('runs strings as people write them', async () => {
    const browser = await open('<script>var own = 2</script>');
    const scripts = [
      ['own * 2', 4],
      ['const a = 1; const b = 2; a + b', 3],
      ['const a = 5; a // again', 5],
      ['{ a: 1 }', { a: 1 }],
      ['return arguments[0] + 1;', 8],
      ['(n) => n + own', 9],
      ['(() => 6)()', 6],
      ['Promise.resolve("later")', 'later'],
      ['await Promise.resolve(1)', 1],
      ['const c = await Promise.resolve(1); c + 1', 2],
      ['function named() { return 3; }; named()', 3],
    ];
    for (const [script, value] of scripts)
      expect(await browser.evaluate(script, 7), script).toEqual(value);
    expect(
      await browser.evaluate(
        {
          method() {
            return 1;
          },
        }.method,
      ),
    ).toBe(1);
  });

  it("throws the page's errors", async () => {
    const browser = await open('');
    await expect(browser.evaluate('missing')).rejects.toThrow(
      'ReferenceError: missing is not defined',
    );
    await expect(
      browser.evaluate(async () => {
        throw new RangeError('late');
      }),
    ).rejects.toThrow('RangeError: late');
    await expect(browser.evaluate('throw "text"')).rejects.toThrow("threw 'text'");
    await expect(browser.evaluate('1 +')).rejects.toThrow('SyntaxError');
    await expect(
      browser.evaluate(
        (f) => f,
        () => {},
      ),
    ).rejects.toThrow('must be data');
  });

  it('does not hold up later calls while its promise is pending', async () => {
    const browser = await open('<button>Go</button>');
    const clicked = browser.evaluate('new Promise((done) => (onclick = () => done("clicked")))');
    await browser.click('button');
    expect(await clicked).toBe('clicked');
  });

  it('never hangs on a promise that does not settle, or whose page goes', async () => {
    const browser = await open(undefined, { navigationTimeout: SOON.timeout });
    await expect(browser.evaluate('new Promise(() => {})')).rejects.toThrow('has not settled');
    const leaving = `new Promise(() => (location = '${site.serve('')}'))`;
    await expect((await open('')).evaluate(leaving)).rejects.toThrow('navigated away');
  });

  it('is followed by the page that it navigated to', async () => {
    const browser = await open('');
    await browser.evaluate((url) => void (location.href = url), site.serve('<title>Next</title>'));
    expect(await browser.title()).toBe('Next');
  });
});
