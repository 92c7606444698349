import { CSTestingBrowser } from '../browser/browser';
import type { Attempt } from '../engine/attempt';
import { currentScope } from '../engine/scope';

export const browsersByAttempt = new WeakMap<Attempt, CSTestingBrowser>();

function currentBrowser(): CSTestingBrowser | undefined {
  const attempt = currentScope()?.attempt;
  return attempt && browsersByAttempt.get(attempt);
}

/**
 * What `this.browser` is between tests. Used there, it explains itself. Kept by a page object and
 * used in a test, it is that test's browser.
 */
export const standInBrowser = new Proxy(
  Object.create(CSTestingBrowser.prototype) as CSTestingBrowser,
  {
    get(blank, key): unknown {
      const member: unknown = Reflect.get(blank, key);
      if (typeof member !== 'function' || key in Object.prototype) return member;
      return (...args: unknown[]): unknown => {
        const browser = currentBrowser();
        if (browser) return member.apply(browser, args);
        throw new Error(
          `There is no browser here for ${String(key)}(): each test gets its own, from ` +
            '@BeforeMethod to @AfterMethod. Make page objects in @BeforeMethod. In a class or ' +
            'suite hook, open a browser with createBrowser().',
        );
      };
    },
  },
);
