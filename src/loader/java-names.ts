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
const COMMENT_OR_TEMPLATE = /\/\*[^]*?\*\/|\/\/.*|`[^`]*`/g;

/** The first such name that a file imports from us, and its line. */
export function findJavaName(source: string): { name: string; line: number } | undefined {
  const code = source.replace(COMMENT_OR_TEMPLATE, (text) => text.replace(/.+/g, ''));
  for (const { 1: list = '', index } of code.matchAll(OUR_IMPORT)) {
    const names = list.match(/(?<!as\s+)\b\w+/g) ?? [];
    const name = names.find((candidate) => Object.hasOwn(INSTEAD, candidate));
    if (name) return { name, line: lineAt(code, index) };
  }
  return undefined;
}

/** Types are not checked, so such an import would only fail later, as something undefined. */
export function refuseJavaNames(source: string, file: string): void {
  const found = findJavaName(source);
  if (!found) return;
  const error = new SyntaxError(`cstesting has no ${found.name}. ${INSTEAD[found.name]}`);
  throw locate(error, { file, line: found.line, column: 1 });
}
