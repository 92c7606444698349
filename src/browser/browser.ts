import { startCall } from '../engine/call';
import { currentScope } from '../engine/scope';
import { aFunction, aString, aWholeNumber, checkValue, either } from '../support/rules';
import { quote } from './arguments';
import { Driver, withTitle } from './driver';
import { resolveOptions, type CSTestingOptions } from './options';
import { Tab } from './tab';
import { findTab, listTabs, waitForNewTab } from './tabs';
import { Target } from './target';
import type { DialogHandler, TabInfo, WaitOptions } from './types';

/** A browser with cookies, storage and tabs of its own. Its calls run in the order made. */
export class CSTestingBrowser extends Tab {
  /** @internal */
  constructor(driver: Driver) {
    super(new Target(driver));
  }

  /** Decides how dialogs are answered from here on. `null` goes back to accepting them all. */
  setDialogHandler(handler: DialogHandler | null): Promise<void> {
    const { driver } = this.target;
    return driver.enqueue({ title: 'setDialogHandler', kind: 'read' }, () => {
      if (handler !== null) checkValue(handler, aFunction, 'The handler');
      driver.dialogHandler = handler ?? undefined;
    });
  }

  /** The tab that the last action opened, or else the next one. The browser stays where it is. */
  waitForNewTab(options?: WaitOptions): Promise<Tab> {
    const { driver } = this.target;
    const spec = { title: 'waitForNewTab', options, needsNoPage: true };
    return driver.perform({ ...spec, kind: 'wait' }, async (op) => {
      return new Tab(new Target(driver, await waitForNewTab(op, driver)));
    });
  }

  /** In opening order. */
  getTabs(): Promise<TabInfo[]> {
    return this.target.perform({ title: 'getTabs', kind: 'read', needsNoPage: true }, listTabs);
  }

  /** Moves the browser to a tab, by its index from 0 or its id. */
  switchToTab(tab: number | string, options?: WaitOptions): Promise<void> {
    const { driver } = this.target;
    const spec = { title: `switchToTab ${quote(tab)}`, options, needsNoPage: true };
    return driver.perform({ ...spec, kind: 'read' }, async (op) => {
      checkValue(tab, either(aWholeNumber(0), aString), 'The tab');
      driver.switchedTo = await findTab(op, tab);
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
