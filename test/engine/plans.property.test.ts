import fc from 'fast-check';
import { expect, it } from 'vitest';
import { listTests } from '../../src/engine/plan';
import { repeatTests } from '../../src/engine/repeat';
import { shardPlan } from '../../src/engine/shard';
import { prepare } from '../support/plans';

const SEEDED = { seed: 5_2026, numRuns: 300 };

const rarely = fc.integer({ min: 0, max: 6 }).map((n) => n === 0);
const work = fc.record({ turns: fc.nat(3), fails: rarely });
const testShape = fc.record({
  turns: fc.nat(3),
  failingTries: fc.constantFrom(0, 0, 0, 1, 9),
  retries: fc.nat(2),
  skip: rarely,
  alwaysRun: rarely,
  rows: fc.option(fc.nat(3), { freq: 2, nil: undefined }),
  // A test depends only on tests of lower rank, so there is no cycle, whatever the declared order.
  rank: fc.nat(20),
  picks: fc.array(fc.nat(), { maxLength: 2 }),
});
const groupShape = (depth) =>
  fc.record({
    parallel: fc.constantFrom(undefined, true, false),
    chain: rarely,
    hooks: fc.record({
      beforeAll: work,
      afterAll: work,
      beforeEach: work,
      afterEach: work,
      resource: work,
    }),
    tests: fc.array(testShape, { minLength: 1, maxLength: 3 }),
    groups: depth === 0 ? fc.constant([]) : fc.array(groupShape(depth - 1), { maxLength: 2 }),
  });
const planShape = fc.array(groupShape(2), { minLength: 1, maxLength: 3 });
const runShape = fc.record({
  workers: fc.integer({ min: 1, max: 4 }),
  parallelGroups: fc.boolean(),
  parallelTests: fc.boolean(),
  bail: fc.constantFrom(0, 0, 0, 2),
});

/** Builds a plan whose every hook and test writes its start and end into `log`. */
function build(shapes) {
  const log = [];
  const ranked = [];
  const perform = async (entry, turns, fails) => {
    log.push({ ...entry, edge: 'start' });
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    log.push({ ...entry, edge: 'end', fails });
    if (fails) throw new Error('planned');
  };
  const toTest = (shape, id, inChain) => {
    const run = ({ setup }) =>
      perform(
        { kind: 'test', id, test: setup.test.id },
        shape.turns,
        setup.number <= shape.failingTries,
      );
    const rows = async () =>
      Array.from({ length: shape.rows }, (_, index) => ({ number: index + 1, title: id, run }));
    const { retries, alwaysRun } = shape;
    const test = {
      kind: 'test',
      id,
      title: id,
      run,
      retries,
      alwaysRun,
      skip: shape.skip ? 'skip' : undefined,
    };
    if (!inChain)
      ranked.push({ shape, test: Object.assign(test, shape.rows === undefined ? {} : { rows }) });
    return test;
  };
  const toGroup = ({ parallel, chain, hooks, tests, groups }, id) => {
    const hook = (kind) => [
      {
        title: kind,
        run: ({ setup }) =>
          perform({ kind, id, test: setup.test.id }, hooks[kind].turns, hooks[kind].fails),
      },
    ];
    const acquire = async ({ setup }) => {
      await perform(
        { kind: 'acquire', id, test: setup.test.id },
        hooks.resource.turns,
        hooks.resource.fails,
      );
      return () => perform({ kind: 'release', id, test: setup.test.id }, 1, false);
    };
    const children = [
      ...tests.map((shape, index) => toTest(shape, `${id}.t${index}`, chain)),
      ...(chain ? [] : groups).map((shape, index) => toGroup(shape, `${id}.g${index}`)),
    ];
    const allHooks = Object.fromEntries(
      ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'].map((kind) => [kind, hook(kind)]),
    );
    return {
      kind: 'group',
      id,
      title: id,
      parallel,
      chain,
      children,
      ...allHooks,
      resources: [{ title: 'resource', acquire }],
    };
  };
  const groups = shapes.map((shape, index) => toGroup(shape, `g${index}`));
  for (const { shape, test } of ranked) {
    const lower = ranked.filter((other) => other.shape.rank < shape.rank);
    test.dependsOn =
      lower.length > 0 ? shape.picks.map((pick) => lower[pick % lower.length].test.id) : [];
  }
  return { groups, log };
}

async function runPlan(shapes, options) {
  const { groups, log } = build(shapes);
  const { execution, events } = prepare(groups, options);
  await execution.run();
  const where = (match) =>
    log.flatMap((entry, index) =>
      Object.entries(match).every(([key, value]) => entry[key] === value) ? index : [],
    );
  const results = execution.results();
  const resultsOf = (test) =>
    results.filter(({ id }) => id === test.id || id.startsWith(`${test.id}[`));
  return { tests: listTests(groups), log, where, events, results, resultsOf };
}

const forAllRuns = (check) =>
  fc.assert(
    fc.asyncProperty(planShape, runShape, async (shapes, options) =>
      check(await runPlan(shapes, options), options),
    ),
    SEEDED,
  );

it('reports every test exactly once', () =>
  forAllRuns(({ tests, events, results, resultsOf }) => {
    const ended = events.filter(({ type }) => type === 'testEnd').map(({ test }) => test.id);
    expect(ended.toSorted()).toEqual([...new Set(results.map(({ id }) => id))].sort());
    expect(results.filter((result) => /waits for a test/.test(result.skipReason ?? ''))).toEqual(
      [],
    );
    for (const { test } of tests) {
      const ids = resultsOf(test).map(({ id }) => id);
      if (ids.includes(test.id)) expect(ids).toEqual([test.id]);
      else expect(ids.length).toBeGreaterThan(0);
    }
  }));

it('tears down every set-up that it starts, after all that used it', () =>
  forAllRuns(({ tests, log, where }) => {
    for (const { id } of new Set(tests.flatMap(({ groups }) => groups))) {
      const [setUps, tearDowns] = [
        where({ id, kind: 'beforeAll', edge: 'end' }),
        where({ id, kind: 'afterAll', edge: 'start' }),
      ];
      expect(setUps.length).toBeLessThanOrEqual(1);
      expect(tearDowns).toHaveLength(setUps.length);
      const inside = log.flatMap((entry, index) => (entry.id.startsWith(`${id}.`) ? index : []));
      expect(inside.filter((index) => !(index > setUps[0] && index < tearDowns[0]))).toEqual([]);
      expect(where({ id, kind: 'release', edge: 'end' })).toHaveLength(
        where({ id, kind: 'acquire', edge: 'end', fails: false }).length,
      );
      expect(where({ id, kind: 'afterEach', edge: 'end' }).length).toBeGreaterThanOrEqual(
        where({ id, kind: 'beforeEach', edge: 'end' }).length,
      );
    }
  }));

it('starts a test only after its prerequisites, and only if they passed', () =>
  forAllRuns(({ tests, where, resultsOf }) => {
    for (const { test } of tests) {
      const [start] = where({ id: test.id, kind: 'test' });
      for (const id of start === undefined ? [] : (test.dependsOn ?? [])) {
        expect(where({ id, kind: 'test' }).filter((index) => index > start)).toEqual([]);
        if (!test.alwaysRun)
          expect(resultsOf({ id }).filter(({ status }) => status !== 'passed')).toEqual([]);
      }
    }
  }));

it('keeps within the workers, the retries, and the groups that run in sequence', () =>
  forAllRuns(({ tests, log, results }, { workers, parallelGroups }) => {
    const groupsOf = new Map(tests.map(({ test, groups }) => [test.id, groups]));
    const running = new Map();
    for (const { edge, id, test } of log.filter(({ kind }) => kind === 'test')) {
      if (edge === 'end') running.delete(test);
      if (edge === 'end') continue;
      for (const other of running.values()) {
        const shared = groupsOf.get(id).findLast((group) => groupsOf.get(other).includes(group));
        expect(shared ? shared.parallel !== false && !shared.chain : parallelGroups).toBe(true);
      }
      expect(running.set(test, id).size).toBeLessThanOrEqual(workers);
    }
    expect(results.filter((result) => result.earlierAttempts.length > 2)).toEqual([]);
  }));

it('divides a plan into shards that are disjoint, complete and keep dependencies together', () => {
  const request = fc.record({
    total: fc.integer({ min: 1, max: 6 }),
    repeats: fc.constantFrom(1, 2),
    parallelTests: fc.boolean(),
    times: fc.array(fc.nat(5_000)),
  });
  const check = (shapes, { total, repeats, parallelTests, times }) => {
    const planAnew = () =>
      repeatTests({ beforeAll: [], afterAll: [], groups: build(shapes).groups }, repeats);
    const all = listTests(planAnew().groups).map(({ test }) => test.id);
    const durations = new Map(times.map((time, index) => [all[index], time]));
    const shards = Array.from({ length: total }, (_, index) =>
      shardPlan(planAnew(), { index: index + 1, total, durations, parallelTests }),
    );
    const parts = shards.map(({ plan }) => listTests(plan.groups));
    expect(
      parts
        .flat()
        .map(({ test }) => test.id)
        .sort(),
    ).toEqual([...new Set(all)].sort());
    expect(new Set(shards.map(({ fingerprint }) => fingerprint)).size).toBe(1);
    for (const part of parts) {
      const own = new Set(part.map(({ test }) => test.id));
      expect(part.flatMap(({ test }) => test.dependsOn ?? []).filter((id) => !own.has(id))).toEqual(
        [],
      );
    }
    const chains = parts.flatMap((part) => [
      ...new Set(part.map(({ groups }) => groups.at(-1)).filter((group) => group.chain)),
    ]);
    expect(new Set(chains.map(({ id }) => id)).size).toBe(chains.length);
  };
  fc.assert(fc.property(planShape, request, check), SEEDED);
});

it('balances shards by earlier durations', () => {
  const durations = new Map([
    ['a', 10],
    ['b', 900],
    ['c', 400],
    ['d', 450],
  ]);
  const groups = [...durations.keys()].map((id) => ({
    kind: 'group',
    id: `file ${id}`,
    title: '',
    children: [{ kind: 'test', id }],
  }));
  const idsOf = (index) =>
    listTests(shardPlan({ groups }, { index, total: 2, durations }).plan.groups).map(
      ({ test }) => test.id,
    );
  expect([idsOf(1), idsOf(2)]).toEqual([['b'], ['a', 'c', 'd']]);
});
