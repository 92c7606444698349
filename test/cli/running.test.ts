import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { CLI, createProject, IMPORTS } from '../support/project';

const FAIL = `() => { throw new Error('no'); }`;

describe('flags', () => {
  it('--retries marks a test that passes later as flaky', async () => {
    const { results, code } = await createProject({
      'a.test.js': `let n = 0; it('a', () => expect(++n).toBe(3));`,
    }).run(['--retries', '2']);
    expect([results.passed, results.flaky, code]).toEqual([1, 1, 0]);
  });

  it('--repeat-each counts each run', async () => {
    const { statuses } = await createProject({
      'a.test.js': `let n = 0; it('a', () => expect(++n).not.toBe(2));`,
    }).run(['--repeat-each', '3']);
    expect(statuses).toEqual(['a: passed', 'a: failed', 'a: passed']);
  });

  it.each([
    [['--bail', 'a.test.js'], 1],
    [['--bail', '2'], 2],
  ])('%j skips the rest, and tears down', async (args, failed) => {
    const source = `afterAll(() => console.log('@ after')); for (const n of 'abc') it(n, ${FAIL});`;
    const { results, log } = await createProject({ 'a.test.js': source }).run(args);
    expect([results.failed, results.skipped, log]).toEqual([failed, 3 - failed, ['after']]);
  });

  it.each([
    ['--forbid-only', 'a.test.js › suite › focused'],
    ['--shard 0/2', 'I from 1 to N'],
    ['--shard 3/2', 'I from 1 to N'],
    ['--workers 0', '1 or more'],
    ['--last-failed', 'results.json'],
    ['--shard 1/2 --timings gone.json', 'gone.json'],
  ])('%s is refused here', async (args, message) => {
    const project = createProject({
      'a.test.js': `describe('suite', () => it.only('focused', () => {}));`,
    });
    expect(await project.run(args.split(' '))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('--last-failed runs failed tests and rows, their prerequisites, and what a failure blocked', async () => {
    const project = createProject({
      'ATest.ts': `${IMPORTS} export class A {
        @CSTest fine() {}
        @CSTest needed() {}
        @CSTest({ dependsOnMethods: 'needed', dataProvider: () => [1, 2] }) row(n) { expect(n === 1 || process.env.FIXED).toBeTruthy(); }
      }`,
      'b.test.js': `it('other', () => {}); describe('suite', () => { beforeAll(() => process.env.FIXED.length); it('blocked', () => {}); });`,
      'c.test.js': `process.env.FIXED.length; it('loaded', () => {});`,
    });
    await project.run();
    const again = await project.run(['--last-failed'], { env: { FIXED: '1' } });
    expect(again.statuses).toEqual(
      ['needed', 'row [2: 2]', 'blocked', 'loaded'].map((title) => `${title}: passed`),
    );
    expect(await project.run(['--last-failed'], { env: { FIXED: '1' } })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('None of these tests failed last time.'),
    });
  });
});

describe('--pause-on-failure', () => {
  const files = { 'a.test.js': `afterEach(() => console.log('teardown')); it('a', ${FAIL});` };
  const hasScript = process.platform === 'linux' && !spawnSync('script', ['--version']).error;

  it.runIf(hasScript)('waits for Enter on a terminal, before teardown', async () => {
    const command = `'${process.execPath}' '${CLI}' --pause-on-failure`;
    const { child, printed, finished } = createProject(files).start(
      ['-qec', command, '/dev/null'],
      { command: 'script' },
    );
    await printed('Press Enter');
    child.stdin.write('typed\n');
    expect((await finished).stdout).toMatch(/Press Enter[^]*typed[^]*teardown/);
  });

  it('does not wait where nobody could press it', async () => {
    expect((await createProject(files).run(['--pause-on-failure'])).code).toBe(1);
  });
});
