import { expect, test } from 'vitest';
import { renderJson } from '../../src/report/json';
import { passing, runOf } from '../report/fixtures';
import { createProject, IMPORTS } from '../support/project';
import { startRemoteChrome } from '../support/remote-chrome';

const browserClass = (name, lastLine = '') => `${IMPORTS}
import { testInfo } from 'cstesting';
export class ${name} extends CSTestingTestBase {
  @CSTest async opens() {
    await this.browser.gotoUrl('data:text/html,<title>${name}</title>');
    await this.browser.assertThat().hasTitle('${name}');
  }
  @CSTest({ dependsOnMethods: ['opens'] }) async closes() {
    await this.browser.gotoUrl('data:text/html,<h1>${name}</h1>');
    testInfo().attach('note', { body: 'from ${name}' });
    ${lastLine}
  }
}`;

function savedShard(index, facts = {}) {
  const shard = { index, total: 2, fingerprint: 'same' };
  return renderJson(runOf([passing(`test ${index}`)], { ...facts, shard }));
}

test('shards that share one remote Chrome merge into one report, which serves as timings', async () => {
  const { wsEndpoint, port } = await startRemoteChrome();
  const project = createProject({
    'ATest.ts': browserClass('ATest'),
    'BTest.ts': browserClass('BTest', `throw new Error('out of stock');`),
  });
  const runShard = (index) =>
    project.run([
      '--shard',
      `${index}/3`,
      '--output',
      `shards/${index}/report`,
      '--ws-endpoint',
      wsEndpoint,
    ]);
  const shards = await Promise.all([1, 2, 3].map(runShard));
  expect(
    shards.map(({ code }) => code),
    shards[0].output,
  ).toEqual([0, 1, 0]);
  expect((await fetch(`http://127.0.0.1:${port}/json/version`)).ok).toBe(true);

  const merged = await project.run(['merge-reports', 'shards']);
  expect(merged.code, merged.output).toBe(1);
  expect(merged.stdout).toContain('Passed: 3  Failed: 1  Skipped: 0  Total: 4');
  expect(merged.statuses).toEqual([
    'opens: passed',
    'closes: passed',
    'opens: passed',
    'closes: failed',
  ]);
  expect(merged.results).not.toHaveProperty('shard');
  const { attachments, evidence } = merged.results.tests[3];
  expect(atob(attachments[0].body)).toBe('from BTest');
  expect(atob(evidence[0].screenshot)).toContain('PNG');
  expect(project.read('report/report.html')).toContain('out of stock');

  // Real durations vary, so the file is made to say that the second class is the slower.
  merged.results.tests[3].duration = 10_000_000;
  project.write('timings.json', merged.results);
  const listed = await project.run(['--shard', '1/3', '--timings', 'timings.json', '--list']);
  expect(listed.stdout).toContain('BTest');
  expect(listed.stdout).not.toContain('ATest');
});

test('real shards with different run ids are refused, and nothing is written', async () => {
  const project = createProject({ 'a.test.js': `it('one', () => {}); it('two', () => {});` });
  const runShard = (index) =>
    project.run(['--shard', `${index}/2`, '--output', `s${index}`], {
      env: { CSTESTING_RUN_ID: `run ${index}` },
    });
  await Promise.all([1, 2].map(runShard));
  const { code, stderr } = await project.run(['merge-reports', 's1', 's2/results.json']);
  expect(stderr).toContain('s1/results.json and s2/results.json are from different runs');
  expect(code).toBe(2);
  expect(project.has('report')).toBe(false);
});

test('globs work, an earlier merge is replaced, and an interrupted shard gives 130', async () => {
  const project = createProject({
    'out/s1/results.json': savedShard(1),
    'out/s2/results.json': savedShard(2, { interrupted: true }),
    'out/all/results.json': renderJson(runOf([])),
  });
  const run = await project.run([
    'merge-reports',
    'out/*',
    '--output',
    'out/all',
    '--reporter',
    'json',
  ]);
  expect(run.code, run.output).toBe(130);
  expect(JSON.parse(project.read('out/all/results.json')).passed).toBe(2);
  expect(project.has('out/all/report.html')).toBe(false);
});

test.each([
  [['report', 'other'], "would replace report/results.json, which is a shard's"],
  [['zipped'], 'There is no results.json in zipped'],
  [['othr'], 'Did you mean "other"?'],
])('merge-reports %j is refused', async (paths, message) => {
  const project = createProject({
    'report/results.json': savedShard(1),
    'other/results.json': savedShard(2),
    'zipped/shard-1.zip': '',
  });
  const { code, stderr } = await project.run(['merge-reports', ...paths]);
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});
