import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createReporters } from '../../src/report/built-in';
import { attempt, failing, passing, report, runOf } from './fixtures';

const flaky = passing('tracks', {
  flaky: true,
  earlierAttempts: [attempt({ status: 'failed', errors: [{ name: 'Error', message: 'slow' }] })],
});

beforeEach(() => {
  vi.stubEnv('NO_COLOR', '1');
  for (const name of ['TERM', 'GITHUB_WORKSPACE']) vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

/** Makes standard output a terminal, and starts a reporter on it. */
function startOnTerminal(name) {
  let written = '';
  const write = (text) => Boolean((written += text));
  const { isTTY, write: realWrite } = process.stdout;
  Object.assign(process.stdout, { isTTY: true, write });
  const [reporter] = createReporters([name], { columns: 40, write });
  onTestFinished(() => {
    reporter.onRunEnd(runOf([]));
    Object.assign(process.stdout, { isTTY, write: realWrite });
  });
  reporter.onRunStart({ total: 2, workers: 1, warnings: [] });
  const afterErasing = (line) => stripVTControlCharacters(line.split('\r\x1b[2K').at(-1)).trim();
  return { reporter, screen: () => written.split('\n').map(afterErasing).filter(Boolean) };
}

test('progress stays below what a test prints, and goes at the end', () => {
  const { reporter, screen } = startOnTerminal('list');
  reporter.onTestStart(failing('pays'));
  expect(screen().at(-1)).toBe('[0/2] › pays');
  process.stdout.write('half a ');
  process.stdout.write('line\n');
  expect(screen().slice(-2)).toEqual(['half a line', '[0/2] › pays']);
  process.stdout.write('unfinished');
  reporter.onTestEnd(failing('pays'));
  reporter.onTestStart(passing('long '.repeat(20)));
  expect(screen().at(-1)).toMatch(/^\[1\/2\] 1 failed › long .{1,15}…$/);
  reporter.onRunEnd(runOf([]));
  expect(screen().slice(2)).toEqual(['half a line', 'unfinished', '✗ pays (12ms)']);
});

test('dot prints a character a test, in rows, and then the summary', async () => {
  const many = Array.from({ length: 80 }, (_, index) => passing(`case ${index}`));
  const skipped = passing('ships', { status: 'skipped' });
  const { printed } = await report(['dot'], [...many, failing('pays'), flaky, skipped]);
  expect(printed).toContain(`\n${'.'.repeat(80)}\nF~-\n\n1) tests/cart.ts › CartTest › pays`);
});

test('dot gives live output lines of its own', () => {
  const { reporter, screen } = startOnTerminal('dot');
  reporter.onTestEnd(passing('adds'));
  process.stdout.write('hello');
  reporter.onTestEnd(failing('pays'));
  expect(screen().slice(1)).toEqual(['.', 'hello', 'F']);
});

test('dot shows output that was held back, under its test', async () => {
  const tests = [passing('adds', { output: 'hello\n' })];
  const { printed } = await report(['dot'], tests, { start: { workers: 2 } });
  expect(printed).toContain('.\n  tests/cart.ts › CartTest › adds\n    │ hello\n');
});

test('github annotates failures and flaky tests, and no message becomes a command', async () => {
  vi.stubEnv('GITHUB_WORKSPACE', path.resolve('..'));
  const folder = path.basename(process.cwd());
  const location = { file: 'a,b.ts', line: 7, column: 3 };
  const tests = [failing('a: b', { message: '100%\r\n::notice::mine', location }), flaky];
  const { printed } = await report(['github'], tests);
  expect(printed.split('\n').filter((line) => line.trim().startsWith('::'))).toEqual([
    `::error file=${folder}/a%2Cb.ts,line=7,col=3,title=tests/cart.ts › CartTest › a%3A b::100%25%0A::notice::mine`,
    `::warning file=${folder}/tests/cart.ts,title=Flaky%3A tests/cart.ts › CartTest › tracks::slow`,
  ]);
});

test.each(['json', 'junit', 'github', 'list,dot'])('%s ends with one summary', async (names) => {
  const { printed } = await report(names.split(','), [failing('pays')]);
  expect(printed.match(/Passed: 0 {2}Failed: 1/g)).toHaveLength(1);
});

test('only a run without any reporter is silent', async () => {
  expect((await report([], [failing('pays')])).printed).toBe('');
  expect(createReporters([], {}, true)).toMatchObject([{ name: 'summary' }]);
});
