import { expect, test } from 'vitest';
import { mergeResults } from '../../src/report/merge';
import { UsageError } from '../../src/support/usage-error';
import { failing, passing, runOf } from './fixtures';

function shard(
  index,
  total,
  tests = [],
  { fingerprint = 'same', source = `s${index}`, ...facts } = {},
) {
  return { source, result: runOf(tests, { ...facts, shard: { index, total, fingerprint } }) };
}

test('tests come out in file order and are counted together', () => {
  const merged = mergeResults([
    shard(2, 3, [passing('a', { file: 'a.ts', flaky: true }), failing('b2', {}, { file: 'b.ts' })]),
    shard(3, 3),
    shard(1, 3, [failing('stray', {}, { file: '' }), passing('b1', { file: 'b.ts' })]),
  ]);
  expect(merged.tests.map(({ id }) => id)).toEqual(['a', 'b1', 'b2', 'stray']);
  expect(merged).toMatchObject({ passed: 2, failed: 2, flaky: 1, total: 4, interrupted: false });
  expect(merged.errors.map((error) => error.test)).toEqual(['b2', 'stray']);
  expect(merged).not.toHaveProperty('shard');
});

test('the run lasts from the first start to the last end, and warns of each thing once', () => {
  const late = { startedAt: '2026-03-04T10:00:02.000Z', duration: 5000, warnings: ['a'] };
  const early = { duration: 3000, warnings: ['a', 'b'], interrupted: true };
  expect(mergeResults([shard(1, 2, [], late), shard(2, 2, [], early)])).toMatchObject({
    startedAt: '2026-03-04T10:00:00.000Z',
    duration: 7000,
    warnings: ['a', 'b'],
    interrupted: true,
  });
});

test('a hook that failed in several shards keeps an entry and an id for each', () => {
  const merged = mergeResults([
    shard(1, 2, [failing('hook')]),
    shard(2, 2, [failing('hook'), failing('hook (2)')]),
  ]);
  expect(merged.tests.map(({ id }) => id)).toEqual(['hook', 'hook (2)', 'hook (2) (2)']);
});

test.each([
  ['a missing shard', [shard(1, 2)], 'Shard 2/2 is missing'],
  ['several missing', [shard(2, 3)], 'Shards 1/3, 3/3 are missing'],
  ['very many missing', [shard(1, 1000)], '21/1000 and 979 more are missing'],
  ['a repeat', [shard(1, 2), shard(1, 2, [], { source: 'copy' })], 'twice: in s1 and in copy'],
  ['another total', [shard(1, 2), shard(2, 3)], 'one is shard 1/2, the other 2/3'],
  ['another run', [shard(1, 2), shard(2, 2, [], { fingerprint: 'x' })], 'fingerprints differ'],
  ['a whole run', [{ source: 'all', result: runOf([]) }], 'all is not the result of a shard'],
  ['nothing', [], 'no results'],
])('%s is refused', (_fault, parts, message) => {
  expect(() => mergeResults(parts)).toThrow(UsageError);
  expect(() => mergeResults(parts)).toThrow(message);
});
