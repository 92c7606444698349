import { locate } from '../engine/source';
import { lineAt } from '../support/decode-text';

/** What people who come from TestNG and Selenium import out of habit. */
const INSTEAD: Record<string, string> = {
  Test: 'Use @CSTest.',
  BeforeTest: 'Use @BeforeMethod for each test, or @BeforeClass.',
  AfterTest: 'Use @AfterMethod for each test, or @AfterClass.',
  Assert: 'Use expect(actual).toBe(expected), or browser.assertThat().',
  SoftAssert: 'Use browser.verifyThat().',
  By: "A selector is a string, such as '#id', 'name=q' or '//a'.",
  Keys: "A key is a string, as in pressKey('Enter').",
  WebDriver: 'The type of this.browser is CSTestingBrowser.',
  WebDriverWait: 'Actions and browser.assertThat() wait by themselves.',
};

const OUR_IMPORT = /^import\s*\{([^}]*)\}\s*from\s*['"]cstesting['"]/gm;

/** Types are not checked, so such an import would only fail later, as something undefined. */
export function refuseJavaNames(source: string, file: string): void {
  for (const { 1: list = '', index } of source.matchAll(OUR_IMPORT)) {
    const names = list.split(',').map((entry) => entry.trim().split(/\s/, 1).join());
    const name = names.find((candidate) => Object.hasOwn(INSTEAD, candidate));
    if (name === undefined) continue;
    const error = new SyntaxError(`cstesting has no ${name}. ${INSTEAD[name]}`);
    throw locate(error, { file, line: lineAt(source, index), column: 1 });
  }
}
