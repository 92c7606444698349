import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS, lineOf } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();
const run = (source, args) => createProject({ 'a.test.js': source }).run(args);
const reasons = ({ results }) =>
  results.tests.map((test) => `${test.title}: ${test.skipReason ?? test.status}`);

describe('describe and it', () => {
  it('nest hooks as Jest does, and keep top-level hooks to their file', async () => {
    const { log } = await createProject({
      'a.test.js': `
        const say = (text) => () => console.log('@', text);
        beforeAll(say('file before')); afterAll(say('file after'));
        beforeEach(say('file each')); afterEach(say('file done'));
        describe('suite', () => {
          it('one', say('one'));
          before(say('suite before')); after(say('suite after'));
          beforeEach(say('suite each')); afterEach(say('suite done'));
        });
        test('two', say('two'));`,
      'b.spec.mjs': `import { it } from 'cstesting'; it('three', () => console.log('@ three'));`,
    }).run();
    expect(log).toEqual([
      ...[
        'file before',
        'suite before',
        'file each',
        'suite each',
        'one',
        'suite done',
        'file done',
      ],
      ...['suite after', 'file each', 'two', 'file done', 'file after', 'three'],
    ]);
  });

  it('count whatever is left out as skipped, with the reason', async () => {
    const outcome = await run(`
      const { testInfo } = require('cstesting');
      const fail = () => { throw new Error('no'); };
      it.skip('skip', fail); it.fixme('fixme', fail); it.todo('todo'); it('pending');
      it.skipIf(true)('if', fail); it.skipIf(false)('unless', () => {});
      describe.skip('suite', () => { beforeAll(fail); it('inside', fail); });
      it('itself', () => { testInfo().skip('Not today'); fail(); });
      it.fails('fails', fail); it.fails('does not fail', () => {});`);
    expect(reasons(outcome)).toEqual([
      ...['skip: Marked with .skip', 'fixme: Marked with .fixme', 'todo: To do', 'pending: To do'],
      ...['if: Its skipIf condition holds', 'unless: passed', 'inside: Marked with .skip'],
      ...['itself: Not today', 'fails: passed', 'does not fail: failed'],
    ]);
  });

  it('focus across files', async () => {
    const { results } = await createProject({
      'a.test.js': `
        describe.only('whole', () => { it('a', () => {}); describe('inner', () => it('b', () => {})); });
        describe.only('narrowed', () => { it.only('c', () => {}); it('d', () => {}); });`,
      'b.test.js': `it('e', () => {}); it.only.each([1])('f%i', () => {});`,
      'CTest.ts': `${IMPORTS} export class C { @CSTest g() {} }`,
    }).run();
    const passed = results.tests.filter((test) => test.status === 'passed');
    expect([passed.map((test) => test.title), results.skipped]).toEqual([['a', 'b', 'c', 'f1'], 3]);
  });

  it('fail on every kind of error, and never hang on done', async () => {
    const { results, statuses } = await run(`
      it('done', (done) => setImmediate(done));
      it('done with an error', (done) => setImmediate(done, new Error('given')));
      it('throws before done', (done) => setImmediate(() => expect(1).toBe(2)));
      it('done twice', (done) => { done(); done(); });
      it('never done', (done) => {}, 20);
      it('own timeout', { timeout: 20 }, () => new Promise(() => {}));
      it('nested', () => it('inner', () => {}));
      it('too few', () => { expect.assertions(2); expect(1).toBe(1); });
      it('snapshot', () => expect(1).toMatchSnapshot());
      it('timers', () => jest.useFakeTimers());`);
    expect(statuses[0]).toBe('done: passed');
    expect(results.errors.map(({ error }) => error.message)).toEqual(
      [
        'given',
        'toBe',
        'more than once',
        '20 ms',
        '20 ms',
        'inside a test',
        '1 assertion was',
        'not offered',
        'not offered',
      ].map((part) => expect.stringContaining(part)),
    );
  });

  it.each([
    [`describe('a', async () => {});`, 'Remove "async"'],
    [`it('a', { retry: 1 }, () => {});`, 'Unknown option "retry" of it("a")'],
    [`it(() => {});`, 'The title of it() must be'],
    [`jest.mock('fs');`, 'no module mocking'],
  ])('refuse %s', async (source, message) => {
    const { results, statuses } = await run(`it('fine', () => {});\n${source}`);
    expect(statuses).toEqual(['The file does not load: failed']);
    expect(results.errors[0].error).toMatchObject({
      message: expect.stringContaining(message),
      location: { line: 2 },
    });
  });

  it('give tests with one title different ids', async () => {
    const { results } = await run(
      `for (const n of [1, 2]) describe('s', () => { it('t', () => {}); it('t', () => {}); });`,
    );
    expect(new Set(results.tests.map((test) => test.id)).size).toBe(4);
  });
});

describe('files written for other runners', () => {
  it('pass unchanged from Jest', async () => {
    const { statuses, output } = await createProject({
      'sum.js': 'export const sum = (a, b) => a + b;',
      'sum.test.js': `
        import { sum } from './sum';
        jest.setTimeout(30000);
        afterEach(() => jest.restoreAllMocks());
        describe.each([{ name: 'small' }])('$name numbers', ({ name }) => {
          test.each([[1, 2, 3]])('%i + %i is %i', (a, b, c) => expect(sum(a, b)).toBe(c));
          test.each\`
            a    | twice
            \${2} | \${4}
          \`('twice $a', ({ a, twice }) => expect(sum(a, a)).toBe(twice));
        });
        test('spies', async () => {
          expect.hasAssertions();
          const load = jest.fn().mockResolvedValue(1);
          jest.spyOn(Math, 'random').mockReturnValue(2);
          await expect(load(Math.random())).resolves.toBe(1);
          expect(load).toHaveBeenCalledWith(2);
        });
        test.concurrent('restored', async () => expect(Math.random()).toBeLessThan(1));
        xit('later', () => {});`,
    }).run();
    expect(statuses, output).toEqual([
      '1 + 2 is 3: passed',
      'twice 2: passed',
      'spies: passed',
      'restored: passed',
      'later: skipped',
    ]);
  });

  it('pass unchanged from Mocha', async () => {
    const { statuses, output, log } = await run(`
      const assert = require('node:assert');
      describe('suite', function () {
        this.timeout(30000); this.slow(10);
        before('named', function (done) { this.user = 'ann'; done(); });
        afterEach(function () { console.log('@', this.currentTest.title, this.currentTest.state); });
        context('inner', function () {
          specify('shares this', function () { assert.equal(this.user, 'ann'); });
          it('skips', function () { this.skip(); });
          it('has more time', function (done) { this.timeout(0); setTimeout(done, 1200); }).timeout(1000);
          let tries = 0;
          it('retries', function () { this.retries(1); assert(tries++); });
        });
      });`);
    expect(statuses, output).toEqual([
      'shares this: passed',
      'skips: skipped',
      'has more time: passed',
      'retries: passed',
    ]);
    expect(log[0]).toBe('shares this passed');
  });
});

describe('in a test', () => {
  it('step and testInfo reach the results', async () => {
    const { test, log } = await run(`
      const { step, testInfo } = require('cstesting');
      afterEach(() => { const { title, tags, attempt, status, error } = testInfo(); console.log('@', title, tags.join(), attempt, status, error?.message); });
      it('steps @Fast', { tags: 'own', annotations: { type: 'issue', description: '7' } }, async () => {
        step('mark');
        expect(await step('outer', async () => step('inner', () => 5))).toBe(5);
        testInfo().annotate('note');
        testInfo().attach('a.json', { body: '{}' });
        step('broken', async () => { throw new Error('not awaited'); });
      });`);
    expect(test('steps @Fast')).toMatchObject({
      steps: [
        { title: 'mark' },
        { title: 'outer', steps: [{ title: 'inner' }] },
        { title: 'broken', status: 'failed' },
        { title: 'afterEach' },
      ],
      annotations: [{ type: 'issue', description: '7' }, { type: 'note' }],
      attachments: [{ name: 'a.json', contentType: 'application/json', body: btoa('{}') }],
    });
    expect(log).toEqual(['steps @Fast own,fast 1 failed not awaited']);
  });

  it("a shared browser's calls are that test's steps, and one left open is closed", async () => {
    const url = site.serve(
      `<input type="password"><img src="/absent.png"><script>console.error('from the page')</script>`,
    );
    const source = `
      const { createBrowser } = require('cstesting');
      let browser;
      beforeAll(async () => { browser = await createBrowser(); });
      it('first', () => {
        browser.goto('${url}');
        browser.type('input', 'hunter22');
        browser.assertThat('input').hasValue('hunter22!', { timeout: 0 });
      });
      it('second', () => { browser.title(); });`;
    const project = createProject({ 'a.test.js': source });
    const { test, output } = await project.run();
    expect(test('first').errors).toMatchObject([
      { location: { line: lineOf(source, 'hasValue') } },
    ]);
    expect(test('first').evidence).toMatchObject([
      {
        url,
        consoleErrors: ['from the page'],
        failedRequests: [expect.stringMatching(/absent\.png.*404/)],
      },
    ]);
    expect(test('second')).toMatchObject({ status: 'passed', steps: [{ title: 'title' }] });
    expect(
      output + project.read('report/results.json') + project.read('report/report.html'),
    ).not.toContain('hunter22');
    await project.expectNoLitter();
  });
});

describe('run()', () => {
  it('runs what is new, from a file too, and leaves the exit code alone', async () => {
    const project = createProject({
      'more.test.ts': `it('tagged @a', () => {}); it('other', () => {}); it('left out @a @b', () => {});`,
      'main.js': `
        const { it, run } = require('cstesting');
        const show = ({ passed, failed, skipped }) => console.log('@', passed, failed, skipped);
        it('fails', () => { throw new Error('no'); });
        (async () => {
          show(await run({ reporters: [] }));
          show(await run({ file: 'more.test.ts', tags: ['a'], excludeTags: ['b'], reporters: [] }));
          show(await run({ reporters: [] }));
        })();`,
    });
    expect(await project.node(['main.js'])).toMatchObject({
      log: ['0 1 0', '1 0 2', '0 0 0'],
      code: 0,
    });
  });

  it('at the end of a file does not run it twice under the CLI', async () => {
    const { log } = await run(
      `it('once', () => console.log('@ ran')); require('cstesting').run().then(() => process.exit(3));`,
    );
    expect(log).toEqual(['ran']);
  });
});
