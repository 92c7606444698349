import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { attempt, failing, passing, report, runOf } from './fixtures';

const ESCAPE = '\x1b[';
const list = async (tests, options) => (await report(['list'], tests, options)).printed;
const occurrences = (text, part) => text.split(part).length - 1;

beforeEach(() => {
  for (const name of ['NO_COLOR', 'FORCE_COLOR', 'TERM']) vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

test('lists the tests, then the failures, then the totals', async () => {
  const errors = [
    {
      name: 'TypeError',
      message: 'total is not a number',
      codeFrame: '> 7 | pay();\n    | ^',
      stack: '    at pays (tests/cart.ts:7:1)',
    },
    { name: 'Error', message: 'teardown broke' },
  ];
  const earlierAttempts = [
    attempt({ status: 'failed', errors: [{ name: 'Error', message: '\n  \nslow' }] }),
  ];
  const printed = await list([
    passing('adds'),
    failing('pays', {}, { errors, duration: 61_000 }),
    passing('ships', { suite: 'PostTest', status: 'skipped', skipReason: 'no courier' }),
    passing('tracks', { suite: 'PostTest', flaky: true, earlierAttempts }),
  ]);
  expect(printed).toMatchInlineSnapshot(`
    "Running 4 tests

    tests/cart.ts › CartTest
      ✓ adds (12ms)
      ✗ pays (1m 1s)

    tests/cart.ts › PostTest
      - ships (skipped: no courier)
      ✓ tracks (12ms, 2 attempts) flaky

    1) tests/cart.ts › CartTest › pays

       TypeError: total is not a number

       > 7 | pay();
           | ^

       at pays (tests/cart.ts:7:1)

       Further error 1 of 1:

       teardown broke

       Rerun: cstesting tests/cart.ts

    Passed only on a retry: tests/cart.ts › PostTest › tracks
       slow

    Passed: 2  Failed: 1  Skipped: 1  Total: 4
    Flaky: 1
    Duration: 1.5s
    "
  `);
});

test('prints each warning once, as early as it is known', async () => {
  const result = runOf([], { warnings: ['early', 'late'] });
  const printed = await list([passing('adds')], { start: { warnings: ['early'] }, result });
  expect(printed).toMatch(/^Running 1 test\nWarning: early\n.*adds.*Warning: late/s);
  expect(occurrences(printed, 'early')).toBe(1);
});

test('prints captured output only when tests run side by side', async () => {
  const earlierAttempts = [attempt({ output: 'first try' })];
  const tests = [passing('adds', { output: `${ESCAPE}31mone\ntwo\n`, earlierAttempts })];
  expect(await list(tests)).not.toContain('two');
  expect(await list(tests, { start: { workers: 2 } })).toContain(
    'attempts)\n    │ first try\n    │ one\n    │ two\n',
  );
});

test.each(['ChromeLaunchError', 'UsageError'])('a shared %s is printed once', async (name) => {
  const error = { name, message: 'No Chrome was found', codeFrame: '> 1 | launch()' };
  const printed = await list([
    ...['a', 'b', 'c'].map((title) => failing(title, error)),
    failing('d', { name, message: 'Another cause' }),
  ]);
  expect(occurrences(printed, 'No Chrome was found')).toBe(1);
  expect(printed).toContain('This stopped 3 tests.');
  expect(printed).toContain('Another cause');
  expect(printed).not.toContain('launch()');
});

test('a mistake in one test has its source and its command, as any failure has', async () => {
  const error = { name: 'UsageError', message: 'Unknown option', codeFrame: '> 1 | get(url, {})' };
  const at = (line) => failing('a', { ...error, location: { file: 'a.ts', line, column: 3 } });
  expect(await list([at(1)])).toMatch(/Unknown option.*> 1 \| get.*Rerun: /s);
  expect(await list([at(1), at(2)])).toContain('raised at a.ts:1:3 and 1 other place.');
});

test('other failures with one message stay apart', async () => {
  expect(occurrences(await list([failing('a'), failing('b')]), 'it broke')).toBe(2);
});

test('explains a test that was listed as passed and failed later', async () => {
  const printed = await list([passing('adds')], { result: runOf([failing('adds')]) });
  expect(printed).toContain('This error came after the test ended.');
  expect(printed).toContain('Passed: 0  Failed: 1  Skipped: 0  Total: 1');
});

test('says that a run was interrupted', async () => {
  expect(await list([], { result: runOf([], { interrupted: true }) })).toContain('interrupted');
});

test('a title can neither break its line nor steer the terminal', async () => {
  expect(await list([passing(`one\ntwo${ESCAPE}2J`)])).toContain('✓ one two (12ms)');
  expect(await list([failing('a', {}, { file: `a${ESCAPE}2J` })])).not.toContain(ESCAPE);
});

test.each([
  [{}, undefined, false],
  [{ CI: 'true' }, undefined, false],
  [{}, 80, true],
  [{ TERM: 'dumb' }, 80, false],
  [{ FORCE_COLOR: '1' }, undefined, true],
  [{ FORCE_COLOR: '0' }, 80, false],
  [{ NO_COLOR: '1', FORCE_COLOR: '1' }, 80, false],
])('with %o and %s columns, colour is %s', async (variables, columns, isColoured) => {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  expect((await list([failing('pays')], { columns })).includes(`${ESCAPE}31m`)).toBe(isColoured);
});

test('colours the two sides of a diff, and no other dashes', async () => {
  const message =
    'differs\n- a list\n- Expected  - 1\n+ Received  + 1\n- 1\n+ 2\nCall log:\n- wait';
  const printed = await list(
    [failing('a', { message }), failing('b', { message: 'differs\nExpected: 3\nReceived: 4' })],
    { columns: 80 },
  );
  for (const line of ['32m- 1', '31m+ 2', '32mExpected: 3', '31mReceived: 4']) {
    expect(printed).toContain(ESCAPE + line);
  }
  expect(printed).toContain('   - a list\n');
  expect(printed).toContain('   - wait\n');
});
