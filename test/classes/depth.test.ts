import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';

const HEAD = `${IMPORTS} import { DataProvider, testInfo } from 'cstesting';
  const say = (...words) => console.log('@', ...words);
  const fail = (message = 'no') => { throw new Error(message); };`;
const project = (source, files = {}) =>
  createProject({ 'tests/ATest.ts': `${HEAD}\n${source}`, ...files });
const run = (source, args) => project(source).run(args);
const reasons = ({ results }) =>
  results.tests.map((test) => `${test.title}: ${test.skipReason ?? test.status}`);
const messages = ({ results }) => results.errors.map(({ error }) => error.message);

describe('order and dependencies', () => {
  const CHAIN = `
    export class Orders {
      @AfterClass done() { say('orders done'); }
      @CSTest({ priority: -5, dependsOnMethods: ['pays'] }) ships() { say('ships'); }
      @CSTest({ priority: 1, dependsOnGroups: 'Account' }) pays() { say('pays'); }
      @CSTest({ priority: -1 }) browses() { say('browses'); }
      @CSTest({ priority: 2 }) leaves() { say('leaves'); }
    }
    @CSTestClass({ groups: ['account'] })
    export class Accounts {
      @AfterClass done() { say('accounts done'); }
      @CSTest signsUp() { say('signsUp'); }
    }`;

  it('a dependency outranks priority, across classes too', async () => {
    expect((await run(CHAIN)).log).toEqual([
      'signsUp',
      'accounts done',
      'browses',
      'pays',
      'ships',
      'leaves',
      'orders done',
    ]);
  });

  it('choosing the last test of a chain runs its prerequisites', async () => {
    const { statuses } = await run(CHAIN, ['--class', 'tests/ATest.ts#Orders.ships']);
    expect(statuses).toEqual(['pays: passed', 'ships: passed', 'signsUp: passed']);
  });

  it('a group filter and only choose tests, never hooks', async () => {
    const source = `
      abstract class Base { @BeforeMethod open() { say('open'); } @AfterClass done() { say('done'); } }
      export class A extends Base {
        @CSTest({ groups: 'smoke', only: true }) chosen() { say('chosen'); }
        @CSTest({ groups: 'smoke' }) unfocused() { say('unfocused'); }
        @CSTest({ only: true }) untagged() { say('untagged'); }
      }
      export class B extends Base { @BeforeSuite start() { say('start'); } @CSTest other() { say('other'); } }`;
    const { log, output } = await run(source, ['--tag', 'smoke']);
    expect(log, output).toEqual(['start', 'open', 'chosen', 'done']);
  });

  it('a prerequisite that did not pass skips the test and is named, unless alwaysRun', async () => {
    const outcome = await run(`export class A {
      @CSTest first() { fail(); }
      @CSTest({ dependsOnMethods: 'first' }) second() {}
      @CSTest({ dependsOnMethods: 'A.second' }) third() {}
      @CSTest({ dependsOnMethods: 'third', alwaysRun: true }) tidies() {}
      @CSTest({ dataProvider: () => [1, 2] }) rows(n) { expect(n).toBe(1); }
      @CSTest({ dependsOnMethods: 'rows' }) afterRows() {}
    }`);
    expect(reasons(outcome)).toEqual([
      ...[
        'first: failed',
        'second: It depends on first, which failed',
        'third: It depends on second, which was skipped',
      ],
      ...[
        'tidies: passed',
        'rows [1: 1]: passed',
        'rows [2: 2]: failed',
        'afterRows: It depends on rows, which failed',
      ],
    ]);
  });

  it('an unknown name or a cycle is an error, and no test vanishes', async () => {
    const outcome = await run(`
      export class Name { @CSTest({ dependsOnMethods: 'singIn' }) a() {} @CSTest signIn() {} }
      export class Tag { @CSTest({ dependsOnGroups: 'nothing' }) a() {} }
      export class Cycle { @CSTest({ dependsOnMethods: 'b' }) a() {} @CSTest({ dependsOnMethods: 'a' }) b() {} }
      export class Provider { @CSTest({ dataProvider: 'users' }) a(user) {} }
      export class Fine { @CSTest a() {} }`);
    expect(messages(outcome)).toEqual(
      [
        'Did you mean "signIn"?',
        'the group "nothing"',
        'Cycle.a → Cycle.b → Cycle.a',
        'Put @DataProvider',
      ].map((part) => expect.stringContaining(part)),
    );
    expect(outcome.results).toMatchObject({ passed: 1, failed: 4, skipped: 6 });
  });
});

describe('data providers', () => {
  it('give rows in every form, once, after the class is set up', async () => {
    const source = `export class A {
      @BeforeClass async load() { this.stock = await Promise.resolve(['tea']); }
      @DataProvider async *stocked() { say('provider'); yield* this.stock; }
      @DataProvider({ name: 'pairs' }) other() { return [[3, 4]]; }
      @CSTest({ dataProvider: [[1, 2], 'one'] }) list(a, b) { say(a, b); }
      @CSTest({ dataProvider: async () => new Set([5]) }) fromFunction(a) { say(a); }
      @CSTest({ dataProvider: 'stocked', invocationCount: 2 }) fromMethod(a) { say(a); }
      @CSTest({ dataProvider: 'pairs' }) named(a, b) { say(a + b); }
      @CSTest({ description: 'signs in', dataProvider: { file: 'users.csv' } }) csv(user) { say(user.name, user.zip); }
    }`;
    const { log, results } = await project(source, {
      'tests/users.csv': 'name;zip;password\nAnn;007;hunter2\n',
    }).run();
    expect(log).toEqual(['1 2', 'one undefined', '5', 'provider', 'tea', 'tea', '7', 'Ann 007']);
    expect(results.tests.at(-1).title).toBe('signs in [1: name="Ann", zip="007", password=••••••]');
    expect(new Set(results.tests.map((test) => test.id)).size).toBe(7);
  });

  it('never vanish when empty, broken or endless', async () => {
    const outcome = await run(`export class A {
      @CSTest({ dataProvider: [] }) empty(a) {}
      @CSTest({ dataProvider: async () => [] }) emptyLater(a) {}
      @CSTest({ dataProvider: () => fail('no database') }) throws(a) {}
      @CSTest({ dataProvider: () => 7 }) noList(a) {}
      @CSTest({ dataProvider: function* () { for (;;) yield 1; } }) endless(a) {}
      @CSTest({ dataProvider: { file: 'gone.csv' }, fails: true }) noFile(a) {}
    }`);
    expect(reasons(outcome).slice(0, 2)).toEqual(
      ['empty', 'emptyLater'].map((name) => `${name}: Its data provider gave no rows`),
    );
    expect(messages(outcome)).toEqual(
      ['no database', 'it gave 7', 'Does it ever end?', 'gone.csv'].map((part) =>
        expect.stringContaining(part),
      ),
    );
  });

  it('count retries for each row, each try with its hooks and a fresh browser', async () => {
    const { results, log } = await run(`export class A extends CSTestingTestBase {
      @BeforeMethod async open() { say(await this.browser.url()); this.browser.goto('data:,used'); }
      @CSTest({ dataProvider: [1, 2, 3], retries: 1 }) needs(tries) { expect(testInfo().attempt).toBe(tries); }
    }`);
    expect(
      results.tests.map((test) => [test.status, test.flaky, test.earlierAttempts.length]),
    ).toEqual([
      ['passed', false, 0],
      ['passed', true, 1],
      ['failed', false, 1],
    ]);
    expect(results).toMatchObject({ passed: 2, flaky: 1, failed: 1, total: 3 });
    expect(log).toEqual(Array(5).fill('about:blank'));
  });
});

it('skips, expects failures and times out as the options say', async () => {
  const outcome = await run(`
    const never = () => new Promise(() => {});
    @CSTestClass({ timeout: 1000 })
    export class A {
      @CSTest({ enabled: false }) disabled() { fail(); }
      @CSTest({ skip: 'Not on Mondays' }) reason() { fail(); }
      @CSTest({ skip: async () => 'Asked' }) asked() { fail(); }
      @CSTest({ skip: () => false }) notSkipped() {}
      @CSTest({ expectedExceptions: [RangeError, TypeError] }) expected() { throw new TypeError(); }
      @CSTest({ fails: true }) fails() { fail(); }
      @CSTest({ expectedExceptions: RangeError }) other() { fail('another'); }
      @CSTest({ expectedExceptions: RangeError }) nothing() {}
      @CSTest({ slow: true, expectedExceptions: Error }) slow() { return never(); }
      @CSTest({ timeOut: 10 }) own() { return never(); }
    }
    @CSTestClass({ skip: () => true })
    export class B { @BeforeClass a() { say('before'); } @AfterClass b() { say('after'); } @CSTest whole() {} }
    @CSTestClass({ timeout: 1000, retries: 1 }) abstract class Defaults {}
    @CSTestClass({ timeOut: 300 })
    export class C extends Defaults { @CSTest inherits() { return never(); } }
    export class D { @BeforeMethod({ timeOut: 30 }) hook() { return never(); } @CSTest hooked() {} }`);
  expect(reasons(outcome).filter((line) => !line.endsWith(': failed'))).toEqual([
    ...[
      'disabled: It has enabled: false',
      'reason: Not on Mondays',
      'asked: Asked',
      'notSkipped: passed',
    ],
    ...['expected: passed', 'fails: passed', 'whole: Its skip option is set'],
  ]);
  expect(messages(outcome)).toEqual(
    ['another', 'threw nothing', '3000 ms', ' 10 ms', ' 300 ms', ' 30 ms'].map((part) =>
      expect.stringContaining(part),
    ),
  );
  expect(outcome.test('inherits').earlierAttempts).toHaveLength(1);
  expect(outcome.log).toEqual([]);
});

describe('side by side', () => {
  // Passes only if all `count` callers are running at once.
  const MEET = `let arrived = 0, open; const gate = new Promise((resolve) => (open = resolve));
    const meet = (count) => { if (++arrived === count) open(); return gate; };`;

  it("a parallel class's methods each have their own copy of the instance, and their own output", async () => {
    const { statuses, log, output } = await run(`${MEET}
      @CSTestClass({ parallel: true })
      export class A extends CSTestingTestBase {
        #own = 'private';
        @BeforeClass once() { this.shared = 'shared'; }
        @BeforeMethod keep() { this.page = testInfo().title; }
        @CSTest({ dataProvider: () => ['a', 'b'] }) async row(name) {
          say(name, 1);
          await this.browser.goto('data:,' + name);
          await meet(2);
          say(name, 2);
          expect([this.#own, this.shared, this.page, await this.browser.url()]).toEqual(['private', 'shared', testInfo().title, 'data:,' + name]);
        }
      }`);
    expect(statuses, output).toEqual(['row [1: "a"]: passed', 'row [2: "b"]: passed']);
    expect(log.join()).toMatch(/^(a 1,a 2,b 1,b 2|b 1,b 2,a 1,a 2)$/);
  });

  it.each([
    [['--workers', '2'], 2, 4],
    [['--workers', '4', '--parallel', 'methods'], 4, 4],
    [['--workers', '4', '--timeout', '500'], 4, 2],
  ])('%j', async (args, together, passed) => {
    const { results, log } = await run(
      `${MEET}
      abstract class Base { @BeforeSuite once() { say('suite'); } @CSTest a() { return meet(${together}); } @CSTest b() { return meet(${together}); } }
      export class A extends Base {} export class B extends Base {}`,
      args,
    );
    expect([results.passed, log]).toEqual([passed, ['suite']]);
  });
});
