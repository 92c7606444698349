import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';

const passed = ({ results }) =>
  results.tests
    .flatMap((test) => (test.status === 'passed' ? test.title.split(' ', 1) : []))
    .join(' ');

const tagged = () =>
  createProject({
    'a.test.js': `
      describe('Cart @Smoke', () => { it('adds (twice)', () => {}); it('removes', { tags: ['@slow '] }, () => {}); });
      it('mails ann@smoke.test', () => {});`,
    'BTest.ts': `${IMPORTS} export class B { @CSTest('pays @slow') pay() {} @CSTest({ tags: ['api'] }) refunds() {} }`,
  });

describe('filters', () => {
  it.each([
    ['--tag smoke', 'adds removes', 3],
    ['--tags=SLOW,@api', 'pays refunds removes', 2],
    ['-t=@api -t slow', 'pays refunds removes', 2],
    ['-t smoke --skip-tag slow', 'adds', 4],
    ['--skip-tags api --exclude-tag=slow --exclude-tags smoke', 'mails', 4],
    ['--grep cart.*removes', 'removes', 0],
    ['-g adds.\\(|B.pay$', 'pays adds', 0],
    ['-g (twice', 'adds', 0],
  ])('%s runs %s', async (args, titles, skipped) => {
    const run = await tagged().run(args.split(' '));
    expect([passed(run), run.results.skipped, run.code]).toEqual([titles, skipped, 0]);
  });

  it('warn of a tag that no test has, and refuse a title that none has', async () => {
    expect((await tagged().run(['-t', 'smok'])).stdout).toContain(
      'No test has the tag "smok". Did you mean "smoke"?',
    );
    expect(await tagged().run(['-g', 'absent'])).toMatchObject({
      code: 2,
      stderr: "No test's title matches absent.\n",
    });
  });

  it('--list prints the selection, and runs and writes nothing', async () => {
    const project = tagged();
    const { stdout, code } = await project.run(['--list', '-t', 'slow']);
    expect(stdout).toBe(
      'BTest.ts › B › pays @slow\na.test.js › Cart @Smoke › removes @slow\n\n2 tests, and 3 that would be skipped\n',
    );
    expect([code, project.has('report')]).toEqual([0, false]);
  });
});

describe('discovery', () => {
  const test = (name) => `it('${name}', () => {});`;
  const files = {
    'b/z.spec.cts': test('cts'),
    'b/a.test.mts': test('mts'),
    'a.test.cjs': test('cjs'),
    'c/ShopTests.ts': `${IMPORTS} export class Shop { @CSTest shop() {} }`,
    'c/ABTest.ts': `throw new Error('an A/B test, not ours');`,
    'c/flow.conf': '# flow\ngoto:data:text/html,<h1>Hi</h1>\nassertText=h1=Hi',
    'c/helper.js': `throw new Error('a helper');`,
    'dist/a.test.js': test('built'),
    'report/a.test.js': test('output'),
    'node_modules/x/a.test.js': test('dependency'),
  };

  it('finds tests in sorted order, and no flows', async () => {
    expect(passed(await createProject(files).run())).toBe('cjs mts cts shop');
  });

  it.each([[['run']], [['.', 'c/flow.conf']], [['.', '**/*.conf']]])(
    '%j runs classes, suites and a flow into one summary and report',
    async (args) => {
      const project = createProject(files);
      const run = await project.run(args);
      expect(passed(run)).toBe('cjs mts cts shop flow');
      expect(run.stdout.match(/Passed: .*/g)).toEqual([
        'Passed: 5  Failed: 0  Skipped: 0  Total: 5',
      ]);
      expect(project.read('report/report.html')).toContain('c/flow.conf');
    },
  );
});
