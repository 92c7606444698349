import type { AuditOptions, AuditResult } from '../audit/options';
import { maskUrl } from '../http/credentials';
import { aDuration, aString, checkValue } from '../support/rules';
import { clearTimeout, MAX_TIMER, setTimeout } from '../support/timers';
import { quote, SCREENSHOT_RULES } from './arguments';
import { PageAssertions, type ElementAssertions } from './assertions';
import type { Locator } from './locator';
import { goto, moveInHistory, reachStage, reload, waitForLoad } from './navigation';
import { screenshot } from './screenshot';
import { Surface } from './surface';
import { closeTab, titleOf } from './tabs';
import type * as Api from './types';
import { urlMatcher } from './url';

/** One tab, with all the calls of a page. */
export class Tab extends Surface {
  /** Opens the URL and waits for its `load` event. An HTTP error status is no failure. */
  goto(url: string, options?: Api.WaitOptions): Promise<void> {
    const detail = typeof url === 'string' ? maskUrl(url) : quote(url);
    return this.target.perform({ title: 'goto', detail, kind: 'navigation', options }, (op) =>
      goto(op, url),
    );
  }

  /** The same as `goto`. */
  gotoUrl(url: string, options?: Api.WaitOptions): Promise<void> {
    return this.goto(url, options);
  }

  back(options?: Api.WaitOptions): Promise<void> {
    return this.target.perform({ title: 'back', kind: 'navigation', options }, (op) =>
      moveInHistory(op, -1),
    );
  }

  forward(options?: Api.WaitOptions): Promise<void> {
    return this.target.perform({ title: 'forward', kind: 'navigation', options }, (op) =>
      moveInHistory(op, 1),
    );
  }

  reload(options?: Api.WaitOptions): Promise<void> {
    return this.target.perform({ title: 'reload', kind: 'navigation', options }, reload);
  }

  url(): Promise<string> {
    return this.target.perform({ title: 'url', kind: 'read', worksUnderDialog: true }, (op) =>
      Promise.resolve(op.page.mainFrame.url),
    );
  }

  title(): Promise<string> {
    return this.target.perform({ title: 'title', kind: 'read', worksUnderDialog: true }, titleOf);
  }

  /** Waits a fixed time, in ms. An assertion or a `waitFor…` is nearly always better. */
  sleep(duration: number | { timeout: number }): Promise<void> {
    const ms = typeof duration === 'object' ? duration?.timeout : duration;
    return this.target.driver.enqueue({ title: `sleep ${quote(ms)} ms`, kind: 'read' }, (call) => {
      checkValue(ms, aDuration, 'The time to sleep');
      return new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.min(ms, MAX_TIMER));
        call.onCancel = () => clearTimeout(timer);
      });
    });
  }

  screenshot(options: Api.ScreenshotOptions = {}): Promise<Buffer> {
    const spec = { title: 'screenshot', options, rules: SCREENSHOT_RULES };
    return this.target.perform({ ...spec, kind: 'read' }, (op) =>
      screenshot(op, undefined, options),
    );
  }

  /** Waits for the page load that the last action began, or begins within a second. */
  waitForLoad(options?: Api.WaitOptions): Promise<void> {
    return this.target.perform({ title: 'waitForLoad', kind: 'wait', options }, waitForLoad);
  }

  waitForURL(pattern: Api.UrlPattern, options?: Api.WaitOptions): Promise<void> {
    const spec = { title: 'waitForURL', detail: quote(pattern), options };
    return this.target.perform({ ...spec, kind: 'wait' }, async (op) => {
      const matches = urlMatcher(pattern);
      const { mainFrame } = op.page;
      await op.until(
        () => matches(mainFrame.url),
        () => `the URL is ${maskUrl(mainFrame.url)}`,
      );
      await reachStage(op, mainFrame, 'isParsed', false);
    });
  }

  /** Runs Lighthouse on this URL, in a new Chrome with this browser's cookies and local storage. */
  audit(options: AuditOptions = {}): Promise<AuditResult> {
    const { auditPage } = require('./audit') as typeof import('./audit');
    return this.target.perform({ title: 'audit', kind: 'read' }, (op) => auditPage(op, options));
  }

  /** Sends a Chrome DevTools Protocol command to this tab: the way out, for what has no call. */
  cdp<Result = unknown>(
    method: string,
    params?: object,
    options?: Api.WaitOptions,
  ): Promise<Result> {
    const spec = { title: 'cdp', detail: String(method), options, worksUnderDialog: true };
    return this.target.perform({ ...spec, kind: 'read' }, (op) => {
      checkValue(method, aString, 'The method');
      const { session } = op.page;
      return op.race(session.connection.send(session, method, params)) as Promise<Result>;
    });
  }

  /** With no argument, the assertions are on the page. */
  override assertThat(): PageAssertions;
  override assertThat(element: string | Locator): ElementAssertions;
  override assertThat(...element: [(string | Locator)?]): PageAssertions | ElementAssertions {
    if (element.length > 0) return super.assertThat(element[0] as string | Locator);
    return new PageAssertions({ target: this.target, isSoft: false, not: false });
  }

  /** As `assertThat`, but the test goes on after a miss, and fails at its end. */
  override verifyThat(): PageAssertions;
  override verifyThat(element: string | Locator): ElementAssertions;
  override verifyThat(...element: [(string | Locator)?]): PageAssertions | ElementAssertions {
    if (element.length > 0) return super.verifyThat(element[0] as string | Locator);
    return new PageAssertions({ target: this.target, isSoft: true, not: false });
  }

  /** Closes this tab alone. It is safe to repeat. */
  close(): Promise<void> {
    if (this.target.page?.closedBecause) return Promise.resolve();
    return this.target.perform(
      { title: 'close the tab', kind: 'read', needsNoPage: true },
      closeTab,
    );
  }
}
