import type { CSTestingBrowser } from '../browser/browser';
import type { CSTestingOptions } from '../browser/options';
import { standInBrowser } from './stand-in';

/** The usual base of a test class. Each test finds a fresh browser in `this.browser`. */
export class CSTestingTestBase {
  protected browser: CSTestingBrowser = standInBrowser;

  /** Called before each test's `@BeforeMethod`. */
  setBrowser(browser: CSTestingBrowser): void {
    this.browser = browser;
  }

  /** Override it to choose this class's browser. The default is a headless one. */
  protected getBrowserOptions(): CSTestingOptions {
    return {};
  }
}
