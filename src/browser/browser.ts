import { startCall } from '../engine/call';
import { currentScope } from '../engine/scope';
import {
  aFunction,
  aString,
  aWholeNumber,
  checkOptions,
  checkValue,
  either,
} from '../support/rules';
import { quote } from './arguments';
import { Driver, forEachSession, withTitle } from './driver';
import { tick } from './navigation';
import type { Operation } from './operation';
import { resolveOptions, type CSTestingOptions } from './options';
import type { LogEntry } from './page-log';
import { toPageScript } from './script-source';
import { captureState, readCookies, tokensIn, writeCookies } from './storage';
import { writeStorageState } from './storage-file';
import { Tab } from './tab';
import { findTab, listTabs, waitForNewTab } from './tabs';
import { Target } from './target';
import type * as Api from './types';
import { urlMatcher } from './url';

/** A browser with cookies, storage and tabs of its own. Its calls run in the order made. */
export class CSTestingBrowser extends Tab {
  /** @internal */
  constructor(driver: Driver) {
    super(new Target(driver));
  }

  /** Decides how dialogs are answered from here on. `null` goes back to accepting them all. */
  setDialogHandler(handler: Api.DialogHandler | null): Promise<void> {
    const { driver } = this.target;
    return driver.enqueue({ title: 'setDialogHandler', kind: 'read' }, () => {
      if (handler !== null) checkValue(handler, aFunction, 'The handler');
      driver.dialogHandler = handler ?? undefined;
    });
  }

  /** The tab that the last action opened, or else the next one. The browser stays where it is. */
  waitForNewTab(options?: Api.WaitOptions): Promise<Tab> {
    const { driver } = this.target;
    return this.wait('waitForNewTab', options, async (op) => {
      return new Tab(new Target(driver, await waitForNewTab(op, driver)));
    });
  }

  /** In opening order. */
  getTabs(): Promise<Api.TabInfo[]> {
    return this.target.perform({ title: 'getTabs', kind: 'read', needsNoPage: true }, listTabs);
  }

  /** Moves the browser to a tab, by its index from 0 or its id. */
  switchToTab(tab: number | string, options?: Api.WaitOptions): Promise<void> {
    const { driver } = this.target;
    const spec = { title: `switchToTab ${quote(tab)}`, options, needsNoPage: true };
    return driver.perform({ ...spec, kind: 'read' }, async (op) => {
      checkValue(tab, either(aWholeNumber(0), aString), 'The tab');
      driver.switchedTo = await findTab(op, tab);
    });
  }

  /** Lets `handler` answer the matching requests of all tabs and frames. The newest route wins. */
  route(pattern: Api.UrlPattern, handler: Api.RouteHandler): Promise<void> {
    const { interception } = this.target.driver;
    return this.onContext(`route ${quote(pattern)}`, async ({ context }) => {
      checkValue(handler, aFunction, 'The handler');
      interception.routes.push({ pattern, matches: urlMatcher(pattern), handler });
      await forEachSession(context, (session, page) => interception.apply(session, page));
    });
  }

  /** Removes the routes with this pattern; with a handler, only that one. */
  unroute(pattern: Api.UrlPattern, handler?: Api.RouteHandler): Promise<void> {
    const { interception } = this.target.driver;
    return this.onContext(`unroute ${quote(pattern)}`, async ({ context }) => {
      interception.routes = interception.routes.filter(
        (route) =>
          quote(route.pattern) !== quote(pattern) || (handler && route.handler !== handler),
      );
      await forEachSession(context, (session, page) => interception.apply(session, page));
    });
  }

  /** The next matching request. Call it before the action that causes that. */
  waitForRequest(pattern: Api.UrlPattern, options?: Api.WaitOptions): Promise<Api.NetworkRequest> {
    const { traffic } = this.target.driver;
    return this.wait(`waitForRequest ${quote(pattern)}`, options, (op) =>
      traffic.waitForRequest(op, pattern),
    );
  }

  /** The next matching response. Call it before the action that causes that. */
  waitForResponse(
    pattern: Api.UrlPattern,
    options?: Api.WaitOptions,
  ): Promise<Api.NetworkResponse> {
    const { traffic } = this.target.driver;
    return this.wait(`waitForResponse ${quote(pattern)}`, options, (op) =>
      traffic.waitForResponse(op, pattern),
    );
  }

  /** The download that the last action began, or else the next one, once it is complete. */
  waitForDownload(options?: Api.WaitOptions): Promise<Api.Download> {
    return this.wait('waitForDownload', options, (op) => op.context.downloads.waitForOne(op));
  }

  /** Those of all sites, HttpOnly ones too. */
  cookies(): Promise<Api.Cookie[]> {
    return this.onContext('cookies', ({ context }) => readCookies(context));
  }

  setCookies(cookies: Api.NewCookie[]): Promise<void> {
    return this.onContext('setCookies', async (op) => {
      const { url } = op.page.mainFrame;
      await writeCookies(op.context, cookies, /^https?:/.test(url) ? url : op.options.baseURL);
      for (const token of tokensIn({ cookies })) op.keepSecret(token);
    });
  }

  clearCookies(): Promise<void> {
    return this.onContext('clearCookies', ({ context }) =>
      context.browser.send('Storage.clearCookies', { browserContextId: context.id }).then(() => {}),
    );
  }

  /** Cookies and local storage, for the option `storageState`. With a path, they are also saved. */
  storageState(options: { path?: string } = {}): Promise<Api.StorageState> {
    return this.onContext('storageState', async (op) => {
      const { path } = checkOptions(options, { path: aString }, 'of this call') as typeof options;
      op.nextStage(op.options.navigationTimeout);
      const state = await captureState(op.context);
      for (const token of tokensIn(state)) op.keepSecret(token);
      if (path !== undefined) writeStorageState(path, state);
      return state;
    });
  }

  /** Runs in every document opened from here on, in all tabs and frames, before its own scripts. */
  addInitScript<Args extends unknown[]>(
    script: string | ((...args: Args) => unknown),
    ...args: Args
  ): Promise<void> {
    return this.onContext('addInitScript', ({ context }) => {
      const source = typeof script === 'string' ? script : toPageScript(script, args).expression;
      return this.target.driver.addInitScript(context, source);
    });
  }

  /** What the pages have printed so far: the last 1,000 entries at most. */
  consoleMessages(): Promise<Api.ConsoleMessage[]> {
    return this.readLog('consoleMessages', 'console', ({ type, text }) => ({ type, text }));
  }

  /** The errors that the pages' scripts have thrown and not caught so far. */
  pageErrors(): Promise<Error[]> {
    return this.readLog('pageErrors', 'exception', ({ text }) => {
      const [, name = 'Error', message = text] = /^(\w*Error): ([^]*)$/.exec(text) ?? [];
      return Object.assign(new Error(message), { name, stack: text });
    });
  }

  /** Waits for the calls made so far, then closes every tab. It is safe to repeat. */
  override close(): Promise<void> {
    // The `finally` of a test that timed out must not close the next test's browser.
    if (currentScope()?.refusal) return Promise.resolve();
    const closing = this.target.driver.close();
    // The test waits for it. A failure that nobody has heard of must not keep it from closing.
    return currentScope()?.unheardFailure ? closing : startCall({ title: 'close' }, () => closing);
  }

  private onContext<Value>(title: string, work: (op: Operation) => Promise<Value>): Promise<Value> {
    return this.target.perform({ title, kind: 'read', needsNoPage: true }, (op) =>
      op.race(work(op)),
    );
  }

  private wait<Value>(
    title: string,
    options: Api.WaitOptions | undefined,
    work: (op: Operation) => Promise<Value>,
  ): Promise<Value> {
    return this.target.perform({ title, options, kind: 'wait', needsNoPage: true }, work);
  }

  private readLog<Item>(
    title: string,
    source: LogEntry['source'],
    toItem: (entry: LogEntry) => Item,
  ): Promise<Item[]> {
    return this.onContext(title, async (op) => {
      // What the page has just printed may still be on its way.
      if (!op.page.closedBecause && !op.page.frozenBy) await tick(op, op.page.mainFrame);
      return this.target.driver.log.entries.filter((entry) => entry.source === source).map(toItem);
    });
  }
}

/** Opens a fresh browser. Chrome ends with this process at the latest. */
export function createBrowser(options?: CSTestingOptions): Promise<CSTestingBrowser> {
  return startCall({ title: 'createBrowser', kind: 'browser' }, async () => {
    const driver = new Driver(resolveOptions(options, 'of createBrowser'));
    try {
      await driver.context();
    } catch (error) {
      await driver.close();
      throw withTitle('createBrowser', error);
    }
    return new CSTestingBrowser(driver);
  });
}
