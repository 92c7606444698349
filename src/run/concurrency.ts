import { availableParallelism } from 'node:os';
import type { ExecutionOptions } from '../engine/execution';
import { listTests, type Plan } from '../engine/plan';
import type { Settings } from './settings';

/** A browser test spends much of its time waiting, so one for each core would leave them idle. */
const TESTS_PER_CORE = 2;
/** Past this, one Chrome's main process is the limit. */
const MAX_AUTO_WORKERS = 16;

export function concurrencyOf(
  plan: Plan,
  { workers, parallel }: Settings,
): Pick<ExecutionOptions, 'workers' | 'parallelGroups' | 'parallelTests'> {
  const auto = Math.min(availableParallelism() * TESTS_PER_CORE, MAX_AUTO_WORKERS);
  const parallelGroups = workers !== undefined || parallel !== undefined;
  const hasParallelGroup = (): boolean =>
    listTests(plan.groups).some(({ groups }) => groups.some((group) => group.parallel));
  const limit = typeof workers === 'number' ? workers : auto;
  return {
    workers: parallelGroups || hasParallelGroup() ? limit : 1,
    parallelGroups,
    parallelTests: parallel === 'methods',
  };
}
