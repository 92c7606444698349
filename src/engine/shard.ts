import { createHash } from 'node:crypto';
import { listTests, mapTests, type PlacedTest, type Plan } from './plan';

export interface ShardRequest {
  /** From 1. */
  index: number;
  total: number;
  /** How long each test took before, by id. */
  durations?: ReadonlyMap<string, number>;
  /** Tests run side by side in groups that do not say, so those can be split freely. */
  parallelTests?: boolean;
  /** Tells this run from others of the same tests. */
  runId?: string;
}

/** One part of a plan. The parts are disjoint and complete, and depend on nothing but the input. */
export function shardPlan(plan: Plan, request: ShardRequest): { plan: Plan; fingerprint: string } {
  const tests = listTests(plan.groups);
  const weightOf = weigher(tests, request.durations);
  const sum = (bundle: PlacedTest[]): number =>
    bundle.reduce((total, placed) => total + weightOf(placed), 0);
  const fairShare = sum(tests) / request.total;

  const bundles = new Bundles(tests);
  for (const top of plan.groups) {
    const own = listTests([top]);
    // Tests in one file often lean on one another, and share a set-up that is paid for only once.
    const staysWhole = !(top.parallel ?? request.parallelTests) && sum(own) <= fairShare;
    for (const placed of own) {
      const keeper = staysWhole
        ? top
        : placed.groups.find((group) => group.chain || group.parallel === false);
      if (keeper) bundles.join(placed.test.id, `group ${keeper.id}`);
      for (const id of placed.test.dependsOn ?? []) bundles.join(placed.test.id, id);
    }
  }

  const shards = Array.from({ length: request.total }, () => ({ load: 0, ids: [] as string[] }));
  const heaviestFirst = bundles
    .list()
    .map((bundle) => ({ bundle, weight: sum(bundle) }))
    .sort((a, b) => b.weight - a.weight);
  for (const { bundle, weight } of heaviestFirst) {
    const lightest = shards.reduce((best, shard) => (shard.load < best.load ? shard : best));
    lightest.load += weight;
    for (const { test } of bundle) lightest.ids.push(test.id);
  }

  const own = new Set(shards[request.index - 1]?.ids);
  const division = JSON.stringify([request.runId, shards.map((shard) => shard.ids)]);
  return {
    plan: mapTests(plan, ({ test }) => (own.has(test.id) ? [test] : [])),
    fingerprint: createHash('sha256').update(division).digest('hex').slice(0, 16),
  };
}

/** A test with no earlier duration counts as an average one. */
function weigher(
  tests: PlacedTest[],
  durations: ShardRequest['durations'],
): (placed: PlacedTest) => number {
  const known = tests.flatMap(({ test }) => durations?.get(test.id) ?? []);
  const average = known.reduce((total, duration) => total + duration, 0) / (known.length || 1);
  return ({ test, groups }) => {
    const isSkipped = [test, ...groups].some(({ skip }) => typeof skip === 'string');
    return isSkipped ? 0 : Math.max(1, durations?.get(test.id) ?? average);
  };
}

/** Sets of tests that must run in one shard. */
class Bundles {
  private readonly leaders = new Map<string, string>();

  constructor(private readonly tests: PlacedTest[]) {}

  join(a: string, b: string): void {
    const [first, second] = [this.leaderOf(a), this.leaderOf(b)];
    if (first !== second) this.leaders.set(first, second);
  }

  list(): PlacedTest[][] {
    const bundles = new Map<string, PlacedTest[]>();
    for (const placed of this.tests) {
      const leader = this.leaderOf(placed.test.id);
      const bundle = bundles.get(leader) ?? [];
      bundle.push(placed);
      bundles.set(leader, bundle);
    }
    return [...bundles.values()];
  }

  private leaderOf(id: string): string {
    let leader = id;
    for (let next = this.leaders.get(id); next !== undefined; next = this.leaders.get(next))
      leader = next;
    return leader;
  }
}
