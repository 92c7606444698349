import { summarize, type RunResult, type Shard, type TestResult } from '../engine/results';
import { UniqueNames } from '../engine/unique-names';
import { UsageError } from '../support/usage-error';

export interface SourcedResult {
  /** Where the result came from, for messages. */
  source: string;
  result: RunResult;
}

type ShardResult = SourcedResult & Shard;

const MAX_LISTED = 20;

/** One result from those of all shards of a run. Anything less or more is a UsageError. */
export function mergeResults(parts: SourcedResult[]): RunResult {
  const shards = parts.map(asShard).sort((a, b) => a.index - b.index);
  const [first] = shards;
  if (!first) throw new UsageError('There are no results to merge.');
  for (const shard of shards) checkSameRun(first, shard);
  checkEachOnce(shards, first.total);

  const results = shards.map(({ result }) => result);
  const start = Math.min(...results.map(({ startedAt }) => Date.parse(startedAt)));
  const end = Math.max(
    ...results.map(({ startedAt, duration }) => Date.parse(startedAt) + duration),
  );
  const tests = withUniqueIds(results.flatMap((result) => result.tests));
  return summarize(inFileOrder(tests), {
    duration: end - start,
    startedAt: new Date(start).toISOString(),
    interrupted: results.some((result) => result.interrupted),
    warnings: [...new Set(results.flatMap((result) => result.warnings))],
  });
}

function asShard({ source, result }: SourcedResult): ShardResult {
  if (result.shard) return { ...result.shard, source, result };
  throw new UsageError(
    `${source} is not the result of a shard: it comes from a run without --shard, or from a merge. ` +
      'Leave it out, or run that job with --shard I/N.',
  );
}

function checkSameRun(a: ShardResult, b: ShardResult): void {
  const opening = `${a.source} and ${b.source} are from different runs`;
  if (a.total !== b.total) {
    throw new UsageError(
      `${opening}: one is shard ${a.index}/${a.total}, the other ${b.index}/${b.total}. ` +
        'Remove old results, and give every shard the same N in --shard I/N.',
    );
  }
  if (a.fingerprint !== b.fingerprint) {
    throw new UsageError(
      `${opening}: their fingerprints differ, so tests could be missing or repeated. ` +
        'Remove old results, and give every shard the same test files, filters, --timings file and run id.',
    );
  }
}

function checkEachOnce(shards: ShardResult[], total: number): void {
  const sources = new Map<number, string>();
  for (const { index, source } of shards) {
    const earlier = sources.get(index);
    if (earlier !== undefined) {
      throw new UsageError(
        `Shard ${index}/${total} is there twice: in ${earlier} and in ${source}. Keep only one.`,
      );
    }
    sources.set(index, source);
  }

  const missingCount = total - sources.size;
  if (missingCount === 0) return;
  const missing: string[] = [];
  for (let index = 1; index <= total && missing.length < MAX_LISTED; index++) {
    if (!sources.has(index)) missing.push(`${index}/${total}`);
  }
  const more = missingCount > missing.length ? ` and ${missingCount - missing.length} more` : '';
  const subject =
    missingCount === 1 ? `Shard ${missing[0]} is` : `Shards ${missing.join(', ')}${more} are`;
  throw new UsageError(
    `${subject} missing. Check that every job ran to its end, and that each kept its ` +
      'results.json in a folder of its own, even after a failure.',
  );
}

/** A shared hook can fail in several shards, and has the same id in each. */
function withUniqueIds(tests: TestResult[]): TestResult[] {
  const ids = new UniqueNames();
  return tests.map((test) => ({ ...test, id: ids.take(test.id) }));
}

/** Within a file that was split, the shards' order stays. Entries that have no file come last. */
function inFileOrder(tests: TestResult[]): TestResult[] {
  return tests.toSorted((a, b) => {
    if (a.file === b.file) return 0;
    if (!a.file || !b.file) return a.file ? -1 : 1;
    return a.file < b.file ? -1 : 1;
  });
}
