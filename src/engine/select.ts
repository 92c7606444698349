import { listTests, mapTests, type PlacedTest, type Plan } from './plan';

export interface Selection {
  /** Tests that this rejects are left out of the run and its counts. */
  includes?: (placed: PlacedTest) => boolean;
}

/** The part of a plan that is to be run. */
export function select(plan: Plan, { includes = () => true }: Selection): Plan {
  const kept = new Set(
    listTests(plan.groups).flatMap((placed) =>
      placed.test.unfiltered || includes(placed) ? [placed.test] : [],
    ),
  );
  return mapTests(plan, ({ test }) => (kept.has(test) ? [test] : []));
}
