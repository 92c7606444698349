import { describe, expect, it } from 'vitest';
import { createProject, DECORATOR_KINDS, IMPORTS } from '../support/project';

const SAY = `const say = (text: string) => console.log('@', text);`;

const MISTAKES = [
  ['@CSTest static a() {}', '@CSTest on Bad.a is on a static method', 'Remove "static"'],
  ['@BeforeMethod a = () => {};', '@BeforeMethod on Bad.a is on a field', 'Write it as a method'],
  ['@CSTest get a() { return 1; }', '@CSTest on Bad.a is on an accessor', 'Write it as a method'],
  ['@CSTest a(user: string) {}', '@CSTest on Bad.a takes a parameter', 'Remove it'],
  ['@CSTest({ descripton: "x" }) a() {}', '"descripton" of @CSTest on Bad.a', 'mean "description"'],
  ['@AfterClass({ timeout: "1s" }) a() {}', '"timeout" of @AfterClass on Bad.a', 'milliseconds'],
  ['@CSTest *a() {}', '@CSTest on Bad.a is on a generator', 'Remove the "*"'],
];

describe.each(DECORATOR_KINDS)('with $kind decorators', ({ tsconfig }) => {
  const run = (source, args = []) =>
    createProject({
      'tsconfig.json': tsconfig,
      'ShopTest.ts': `${IMPORTS}\n${SAY}\n${source}`,
    }).run(args);

  it('runs hooks in the exact order, with a browser only around each test', async () => {
    const { log, code, output } = await run(`
      async function where(browser) {
        try { return await browser.url(); } catch (error) { return error.message.slice(0, 24); }
      }
      export class Zebra extends CSTestingTestBase {
        @AfterSuite async afterSuite() { say('AfterSuite ' + await where(this.browser)); }
        @AfterClass() async afterClass() { say('AfterClass ' + await where(this.browser)); }
        @AfterMethod({ timeout: 30000 }) async after() { say('AfterMethod ' + await where(this.browser)); }
        @CSTest async second() { await this.browser.goto('data:,second'); say('second'); }
        @CSTest('described') first() { say('first'); }
        @BeforeMethod async before() { say('BeforeMethod ' + await where(this.browser)); }
        @BeforeMethod alsoBefore() { say('BeforeMethod 2'); }
        @BeforeClass async beforeClass() { say('BeforeClass ' + await where(this.browser)); }
        @BeforeSuite async beforeSuite() { say('BeforeSuite ' + await where(this.browser)); }
      }
      export class Apple { @CSTest() only() { say('Apple'); } }
      export class NoTests { @BeforeSuite start() { say('start'); } @BeforeClass never() { say('never'); } }
    `);
    expect(log, output).toEqual([
      ...['BeforeSuite There is no browser here', 'start', 'BeforeClass There is no browser here'],
      ...['BeforeMethod about:blank', 'BeforeMethod 2', 'second', 'AfterMethod data:,second'],
      ...['BeforeMethod about:blank', 'BeforeMethod 2', 'first', 'AfterMethod about:blank'],
      ...['AfterClass There is no browser here', 'Apple', 'AfterSuite There is no browser here'],
    ]);
    expect(code).toBe(0);
  });

  it('inherits base first, overrides in place, and leaks nothing to siblings', async () => {
    const { log } = await run(`
      export abstract class Zbase {
        @BeforeSuite once() { say('suite'); }
        @BeforeMethod open() { say('base open'); }
        @BeforeMethod signIn() { say('base signIn'); }
        @AfterMethod close() { say('base close'); }
        @CSTest inherited() { say('inherited'); }
      }
      export class A extends Zbase {
        @BeforeMethod own() { say('A own'); }
        @AfterMethod tidy() { say('A tidy'); }
        open() { say('A open'); }
        @BeforeMethod signIn() { say('A signIn'); }
        @CSTest a() { say('a'); }
      }
      export class B extends Zbase {}
    `);
    const aroundA = (name) => ['A open', 'A signIn', 'A own', name, 'A tidy', 'base close'];
    expect(log).toEqual([
      ...['suite', ...aroundA('inherited'), ...aroundA('a')],
      ...['base open', 'base signIn', 'inherited', 'base close'],
    ]);
  });

  it("runs an overridden suite hook in place of its parent's", async () => {
    const { log } = await run(`
      export class Base { @BeforeSuite start() { say('base'); } }
      export class Sub extends Base { start() { say('sub'); } @CSTest a() {} }
    `);
    expect(log).toEqual(['sub']);
  });

  it('injects the browser into any kind of class', async () => {
    const { statuses, output } = await run(`
      class Page { constructor(private browser) {} url() { return this.browser.url(); } }
      export class Redeclares extends CSTestingTestBase {
        protected browser = undefined;
        @CSTest async redeclared() { expect(await this.browser.url()).toBe('about:blank'); }
      }
      export class Field {
        private browser!: any;
        @CSTest async field() { expect(await this.browser.url()).toBe('about:blank'); }
      }
      export class Setter {
        driver;
        setBrowser(browser) { this.driver = browser; }
        @CSTest async setter() { expect(await this.driver.url()).toBe('about:blank'); }
      }
      export class EarlyPageObject extends CSTestingTestBase {
        page = new Page(this.browser);
        @CSTest async early() { expect(await this.page.url()).toBe('about:blank'); }
      }
    `);
    expect(statuses, output).toEqual(
      ['redeclared', 'field', 'setter', 'early'].map((name) => `${name}: passed`),
    );
  });

  it('refuses each misplaced decorator or wrong option, at its line', async () => {
    const classes = MISTAKES.map(
      ([member], at) => `export class Bad${at} {\n${member}\n@CSTest fine() {} }`,
    );
    const { results, code, statuses, output } = await run(
      [...classes, 'export class Good { @CSTest good() {} }'].join('\n'),
    );
    expect(statuses.filter((status) => status !== 'a: skipped')).toEqual([
      ...MISTAKES.flatMap(() => ['cannot run: failed', 'fine: skipped']),
      'good: passed',
    ]);
    for (const [at, [, problem, fix]] of MISTAKES.entries()) {
      const { message, location } = results.errors[at].error;
      expect(message).toContain(problem.replace('Bad', `Bad${at}`));
      expect(message).toContain(fix);
      expect(location).toMatchObject({ file: 'ShopTest.ts', line: 4 + 3 * at });
    }
    expect(output).not.toContain('dist');
    expect(code).toBe(1);
  });

  it('never passes over a class that is not exported', async () => {
    const { code, results } = await run(`
      class Base { @CSTest inherited() {} }
      export class Sub extends Base {}
      class Forgotten { @CSTest lost() {} }
    `);
    expect(results.errors.map(({ error }) => error.message)).toEqual([
      expect.stringMatching(/^Forgotten has tests, but it is not exported/),
    ]);
    expect([results.passed, code]).toEqual([1, 1]);
  });
});

describe('the table of failures', () => {
  const HOOKS = [
    'BeforeSuite',
    'BeforeClass',
    'BeforeMethod',
    'AfterMethod',
    'AfterClass',
    'AfterSuite',
  ];
  const failingAt = (place) =>
    createProject({
      'ATest.ts': `${IMPORTS}
        let hasFailed = false;
        function at(name) {
          console.log('@', name);
          if (name !== '${place}' || hasFailed) return;
          hasFailed = true;
          throw new Error('broken');
        }
        export class A {
          constructor() { at('constructor'); }
          ${HOOKS.map((hook) => `@${hook} on${hook}() { at('${hook}'); }`).join('\n')}
          @CSTest one() { at('one'); }
          @CSTest two() { at('two'); }
        }
        export class B { @CSTest other() {} }`,
    }).run();
  const ALL =
    'constructor BeforeSuite BeforeClass BeforeMethod one AfterMethod BeforeMethod two AfterMethod AfterClass AfterSuite';

  it.each([
    ['one', 'one: failed, two: passed, other: passed', ALL],
    ['BeforeMethod', 'one: failed, two: passed, other: passed', ALL.replace(' one', '')],
    ['AfterMethod', 'one: failed, two: passed, other: passed', ALL],
    [
      'constructor',
      'constructor: failed, one: skipped, two: skipped, other: passed',
      'constructor',
    ],
    [
      'BeforeClass',
      '@BeforeClass onBeforeClass: failed, one: skipped, two: skipped, other: passed',
      'constructor BeforeSuite BeforeClass AfterClass AfterSuite',
    ],
    [
      'BeforeSuite',
      '@BeforeSuite onBeforeSuite: failed, one: skipped, two: skipped, other: skipped',
      'constructor BeforeSuite AfterSuite',
    ],
    [
      'AfterClass',
      'one: passed, two: passed, @AfterClass onAfterClass: failed, other: passed',
      ALL,
    ],
    [
      'AfterSuite',
      'one: passed, two: passed, other: passed, @AfterSuite onAfterSuite: failed',
      ALL,
    ],
  ])('when %s throws', async (place, statuses, log) => {
    const run = await failingAt(place);
    expect(run.statuses.join(', ')).toBe(statuses);
    expect(run.log.join(' ')).toBe(log);
    expect(run.code).toBe(1);
    const skipped = run.results.tests.filter((test) => test.status === 'skipped');
    expect(skipped.filter((test) => !test.skipReason.includes('broken'))).toEqual([]);
  });
});

it('refuses a decorator on a #private method, and on a class, in files saved in any way', async () => {
  const withBase = `${IMPORTS}
    export abstract class Base { @CSTest inherited() {} }
    export class Sub extends Base {}`;
  const { results } = await createProject({
    'Utf16Test.ts': Buffer.from(`\ufeff${withBase}`, 'utf16le'),
    'StrayByteTest.ts': Buffer.from(`\xef\xbb\xbf${withBase} // caf\xe9`, 'latin1'),
    'ATest.ts': `${IMPORTS}
      export class A { @CSTest #secret() {} }
      @CSTest export class B {}`,
  }).run();
  expect(results.errors.map(({ error }) => error.message)).toEqual([
    expect.stringContaining('@CSTest on A.#secret is on a private method'),
    expect.stringContaining('The decorator for a class is @CSTestClass'),
  ]);
  // Each Sub, and neither abstract Base.
  expect(results.passed).toBe(2);
});
