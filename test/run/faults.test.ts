import { describe, expect, it } from 'vitest';
import { CLI, createProject, IMPORTS, lineOf } from '../support/project';

const messages = ({ results }) =>
  results.errors.map(({ test, error }) => `${test}: ${error.message}`);
const onPosix = process.platform !== 'win32';

describe('a run never lies', () => {
  it('a late error fails the test that caused it, even the last', async () => {
    const run = await createProject({
      'a.test.js': `
        let throwNow;
        it('culprit', () => { new Promise((resolve) => (throwNow = resolve)).then(() => { throw new Error('late rejection'); }); });
        it('bystander', async () => { throwNow(); await new Promise(setImmediate); });
        it('last', () => { setTimeout(() => { throw new Error('late exception'); }, 20); });`,
    }).run();
    expect(messages(run)).toEqual(['culprit: late rejection', 'last: late exception']);
    expect([run.results.passed, run.code]).toEqual([1, 1]);
    expect(run.stdout).toContain('Passed: 1  Failed: 2');
  });

  it('an error that no test caused fails the run', async () => {
    const run = await createProject({
      'a.test.js': `Promise.reject(new Error('stray')); it('a', () => {});`,
    }).run();
    expect([messages(run), run.results.passed, run.code]).toEqual([
      ['An error outside any test: stray'],
      1,
      1,
    ]);
  });

  it('process.exit(0) fails its test or file, and the run goes on', async () => {
    const run = await createProject({
      'a.test.js': `it('exits', () => { try { process.exit(0); } catch {} }); it('next', () => { process.exitCode = 0; });`,
      'b.test.js': 'process.exit(0);',
    }).run();
    expect(run.statuses).toEqual([
      'exits: failed',
      'next: passed',
      'The file does not load: failed',
    ]);
    expect(run.code).toBe(1);
  });

  it('a test with no timeout that can never end fails', async () => {
    const run = await createProject({
      'a.test.js': `it('a', () => new Promise(() => {})); it('b', () => {});`,
    }).run(['--timeout', '0']);
    expect([run.statuses, run.code]).toEqual([['a: failed', 'b: passed'], 1]);
  });
});

describe('a run never hangs', () => {
  it('on open handles', async () => {
    const source = `it('a', () => { setInterval(() => {}, 100); require('net').createServer().listen(0, '127.0.0.1'); });`;
    expect((await createProject({ 'a.test.js': source }).run()).code).toBe(0);
  });

  it('when nobody reads its output any more', async () => {
    const project = createProject({
      'a.test.js': `it('a', () => console.log('text')); it('b', () => console.error('text'));`,
    });
    const { child, finished } = project.start([CLI]);
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await finished).toMatchObject({ code: 0, statuses: ['a: passed', 'b: passed'] });
  });

  it('on a synchronous loop: it is named, and the results so far are written', async () => {
    const source = `${IMPORTS}
      export class A extends CSTestingTestBase {
        @CSTest before() { this.browser.goto('about:blank'); }
        @CSTest({ timeout: 100 }) async loops() {
          await null;
          for (;;);
        }
        @CSTest after() {}
      }`;
    const project = createProject({ 'ATest.ts': source });
    const run = await project.run();
    expect(run.statuses).toEqual(['before: passed', 'loops: failed', 'after: skipped']);
    expect(run.test('loops').errors).toMatchObject([
      {
        message: expect.stringContaining('synchronous loop'),
        location: { line: lineOf(source, 'for (;;)') },
      },
    ]);
    expect([run.code, run.stderr, project.has('report/report.html')]).toEqual([1, '', true]);
    await project.expectNoLitter();
  });

  it('but goes on after a blocking call that does return', async () => {
    const block = `require('child_process').execFileSync(process.execPath, ['-e', 'setTimeout(() => {}, 3000)'])`;
    const { statuses } = await createProject({
      'a.test.js': `it('blocks', () => { ${block}; }, 100); it('next', () => {});`,
    }).run();
    expect(statuses).toEqual(['blocks: failed', 'next: passed']);
  });
});

describe.runIf(onPosix)('when something is killed', () => {
  const waiting = (afterMethod = '') =>
    createProject({
      'ATest.ts': `${IMPORTS}
        export class A extends CSTestingTestBase {
          @AfterMethod async after() { console.log('@ AfterMethod', await this.browser.url().catch(() => 'gone')); ${afterMethod} }
          @AfterClass afterClass() { console.log('@ AfterClass'); }
          @AfterSuite afterSuite() { console.log('@ AfterSuite'); }
          @CSTest({ timeout: 0 }) async waits() {
            await this.browser.goto('data:,page');
            const waiting = this.browser.waitForSelector('#never', { timeout: 3600000 });
            console.log('waiting');
            await waiting;
          }
          @CSTest next() { this.browser.goto('data:,next'); }
        }`,
    });

  it('Chrome: only its test fails, at once, and the next gets a new one', async () => {
    const project = waiting();
    const { printed, finished } = project.start([CLI]);
    await printed('waiting');
    process.kill(-parseInt(project.chromes()[0]), 'SIGKILL');
    const run = await finished;
    expect(run.statuses).toEqual(['waits: failed', 'next: passed']);
    expect(messages(run)[0]).toContain('Chrome crashed, was killed');
    await project.expectNoLitter();
  });

  it.each(['SIGINT', 'SIGTERM'])('the runner, by %s: it tears down and reports', async (signal) => {
    const project = waiting();
    const { child, printed, finished } = project.start([CLI]);
    await printed('waiting');
    child.kill(signal);
    const { log, results, code } = await finished;
    expect(log).toEqual(['AfterMethod data:,page', 'AfterClass', 'AfterSuite']);
    expect(results.tests.map((test) => test.skipReason)).toEqual(
      Array(2).fill('The run was interrupted'),
    );
    expect([code, results.interrupted]).toEqual([130, true]);
    await project.expectNoLitter();
  });

  it('the runner, twice: it ends at once', async () => {
    const project = waiting('await new Promise(() => {});');
    const { child, printed, finished } = project.start([CLI, '--timeout', '3600000']);
    await printed('waiting');
    child.kill('SIGINT');
    await printed('AfterMethod');
    await expect
      .poll(() => (child.kill('SIGINT'), child.exitCode), { timeout: 30_000, interval: 200 })
      .toBe(130);
    expect((await finished).log).toEqual(['AfterMethod data:,page']);
    await project.expectNoLitter();
  });

  it('the runner, by SIGKILL: Chrome ends, and the next run removes the profile', async () => {
    const project = waiting();
    const { child, printed, finished } = project.start([CLI]);
    await printed('waiting');
    child.kill('SIGKILL');
    await finished;
    await expect.poll(project.chromes, { timeout: 30_000 }).toEqual([]);
    expect(project.profiles()).toHaveLength(1);
    await project.run(['--grep', 'next']);
    await project.expectNoLitter();
  });
});

describe('no failure is lost', () => {
  const BAD = `() => { throw new Error('bad'); }`;
  it.each([
    [
      'ids that meet',
      'a.test.js',
      `it('a', () => {}); it('a', ${BAD}); it('a (2)', () => {});`,
      'bad',
    ],
    ['a throw after done()', 'a.test.js', `it('a', (done) => { done(); (${BAD})(); });`, 'bad'],
    ['a generator', 'a.test.js', `it('a', function* () {});`, 'a plain or async function'],
    [
      'a late declaration',
      'a.test.js',
      `it('a', () => {}); describe('s', () => { setImmediate(() => it('b', ${BAD})); });`,
      'too late',
    ],
    [
      "a suite's this.skip()",
      'a.test.js',
      `it('a', ${BAD}); describe('s', function () { this.skip(); it('b', () => {}); });`,
      'bad',
    ],
    [
      'an exit that was expected to fail',
      'a.test.js',
      `it.fails('a', () => process.exit(0));`,
      'process.exit(0)',
    ],
    [
      'two classes of one name',
      'ATest.ts',
      `${IMPORTS} const make = (run) => { class Role { @CSTest a() { run(); } } return Role; }; export const A = make(${BAD}), B = make(() => {});`,
      'bad',
    ],
    [
      'two methods of one name',
      'ATest.ts',
      `${IMPORTS} export class A { @CSTest a() { (${BAD})(); } @CSTest a() {} }`,
      'appears twice',
    ],
    [
      'tests after an awaited run',
      'ATest.mts',
      `${IMPORTS} class A { @CSTest a() {} } await CSTestingRunner.run(A); export class B { @CSTest b() {} }`,
      'in one call',
    ],
  ])('to %s', async (_name, file, source, message) => {
    const run = await createProject({ [file]: source }).run();
    expect([messages(run), run.code]).toEqual([[expect.stringContaining(message)], 1]);
  });

  it('to --list, or to a suite hook that nothing reaches', async () => {
    const { code, stdout } = await createProject({
      'a.test.js': 'syntax error',
      'BTest.ts': `${IMPORTS} class SetUp { @BeforeSuite start() {} }`,
    }).run(['--list']);
    expect(stdout).toMatch(/@BeforeSuite on SetUp.start does not run[^]*SyntaxError/);
    expect(code).toBe(1);
  });
});
