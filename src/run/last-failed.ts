import {
  listTests,
  mapTests,
  rowTest,
  suiteName,
  fileOf,
  type PlacedTest,
  type Plan,
  type Test,
} from '../engine/plan';
import { withoutRunSuffix } from '../engine/repeat';
import type { RunResult } from '../engine/results';

/** The id of the test that a row with this id belongs to. */
export function withoutRow(id: string): string {
  return id.replace(/\[\d+\]$/, '');
}

/** What `--last-failed` chooses: the failed tests, and those behind a hook or file that failed. */
export function lastFailed(
  plan: Plan,
  previous: RunResult,
): { plan: Plan; includes: (placed: PlacedTest) => boolean } {
  const failures = previous.tests.filter((test) => test.status === 'failed');
  const failedIds = new Set(failures.map(({ id }) => withoutRunSuffix(id)));
  const failedProviders = new Set([...failedIds].map(withoutRow));
  const planned = new Set(listTests(plan.groups).map(({ test }) => test.id));
  const others = failures.filter(({ id }) => {
    const own = withoutRunSuffix(id);
    return !planned.has(own) && !planned.has(withoutRow(own));
  });

  const isBehindFailure = ({ groups }: PlacedTest): boolean =>
    others.some(({ file, suite, title }) => {
      if (title.startsWith('@BeforeSuite')) return groups.some((group) => group.needsPlanHooks);
      return file === fileOf(groups) && suiteName(groups).startsWith(suite);
    });
  const onlyFailedRows = (test: Test): Test => {
    const { rows } = test;
    if (!rows || failedIds.has(test.id) || !failedProviders.has(test.id)) return test;
    return {
      ...test,
      rows: async () => (await rows()).filter((row) => failedIds.has(rowTest(test, row).id)),
    };
  };
  return {
    plan: mapTests(plan, ({ test }) => [onlyFailedRows(test)]),
    includes: (placed) =>
      (placed.test.rows ? failedProviders : failedIds).has(placed.test.id) ||
      isBehindFailure(placed),
  };
}
