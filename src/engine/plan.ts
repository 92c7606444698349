import type { Attempt } from './attempt';
import type { Annotation } from './results';

/** What a front end builds and the engine runs. */
export interface Plan {
  /** Run once, before everything. A failure blocks the groups that set `needsPlanHooks`. */
  beforeAll: Hook[];
  afterAll: Hook[];
  groups: Group[];
}

export type PlanNode = Group | Test;

export type SkipCondition = () => string | undefined | Promise<string | undefined>;

/** Settings that a group hands down to everything in it. */
export interface Inheritable {
  tags?: string[];
  timeout?: number;
  /** Triples the timeout. */
  slow?: boolean;
  retries?: number;
  annotations?: Annotation[];
  /** A reason to skip, or a function asked for one just before the test would start. */
  skip?: string | SkipCondition;
  only?: boolean;
}

export interface Group extends Inheritable {
  kind: 'group';
  /** Stable between runs and machines, and unique in the plan. */
  id: string;
  /** Part of the suite name of its tests; empty for a group that users do not see. */
  title: string;
  /** Relative to the working folder, with forward slashes. */
  file?: string;
  children: PlanNode[];
  beforeAll?: Hook[];
  afterAll?: Hook[];
  beforeEach?: Hook[];
  afterEach?: Hook[];
  /** Acquired before each attempt's hooks and released after them. */
  resources?: Resource[];
  /** Whether the children may run side by side. Unset follows the parent, then the run. */
  parallel?: boolean;
  /** Its children are tests that continue one another: they are retried and sharded as one. */
  chain?: boolean;
  needsPlanHooks?: boolean;
  ignoresTagFilters?: boolean;
}

export interface Test extends Inheritable {
  kind: 'test';
  id: string;
  title: string;
  /** The name in the source, such as a method's, where the title is a description. */
  name?: string;
  /** The title quotes a data row, which may hold a secret. */
  titleHoldsData?: boolean;
  run: (attempt: Attempt) => unknown;
  /** Ids of tests that must finish first, and pass unless `alwaysRun`. */
  dependsOn?: string[];
  alwaysRun?: boolean;
  /** How many times it runs, each counted as a test. */
  repeat?: number;
  /** The body must fail; with a list, by throwing an instance of one of these classes. */
  expectedFailure?: true | ErrorClass[];
  /** Called once, after the groups' set-up. Each row then runs in place of this test. */
  rows?: () => Promise<Row[]>;
  /** It stands for a mistake in the user's files, so no filter may hide it. */
  unfiltered?: boolean;
}

export interface Row extends Pick<Test, 'title' | 'run'> {
  /** From 1. */
  number: number;
}

export const NO_ROWS = 'Its data provider gave no rows';

/** The test that runs one of `test`'s rows. */
export function rowTest(test: Test, { number, title, run }: Row): Test {
  return {
    ...test,
    id: `${test.id}[${number}]`,
    title,
    run,
    rows: undefined,
    titleHoldsData: true,
  };
}

export type ErrorClass = abstract new (...args: never[]) => unknown;

export interface Hook {
  title: string;
  timeout?: number;
  /** Where a hook of the plan itself is reported; other hooks belong to their group. */
  origin?: { suite: string; file?: string };
  /** `attempt` is the test's for beforeEach and afterEach, and the hook's own otherwise. */
  run: (attempt: Attempt) => unknown;
}

/** Something held for the length of one attempt. `acquire` returns the way to release it. */
export interface Resource {
  title: string;
  acquire(attempt: Attempt): Release | Promise<Release>;
}

export type Release = () => unknown;

export interface PlacedTest {
  test: Test;
  /** Outermost first. */
  groups: Group[];
}

export function listTests(
  nodes: PlanNode[],
  groups: Group[] = [],
  found: PlacedTest[] = [],
): PlacedTest[] {
  nodes.forEach((node) => {
    if (node.kind === 'test') found.push({ test: node, groups });
    else listTests(node.children, [...groups, node], found);
  });
  return found;
}

/** A copy of the plan with each test replaced by what `replace` gives. Emptied groups go. */
export function mapTests(plan: Plan, replace: (placed: PlacedTest) => Test[]): Plan {
  const mapGroup = (group: Group, parents: Group[]): Group[] => {
    const groups = [...parents, group];
    const children = group.children.flatMap((node): PlanNode[] =>
      node.kind === 'test' ? replace({ test: node, groups }) : mapGroup(node, groups),
    );
    return children.length > 0 ? [{ ...group, children }] : [];
  };
  return { ...plan, groups: plan.groups.flatMap((group) => mapGroup(group, [])) };
}

/** The innermost value of a setting. */
export function inherited<Key extends keyof Inheritable>(
  nodes: Inheritable[],
  key: Key,
): Inheritable[Key] {
  return nodes.findLast((node) => node[key] !== undefined)?.[key];
}

/** The items of a list in all these nodes. flatMap would show in a run of thousands of tests. */
export function gather<Node, Item>(
  nodes: Node[],
  listOf: (node: Node) => Item[] | undefined,
): Item[] {
  const items: Item[] = [];
  nodes.forEach((node) => listOf(node)?.forEach((item) => items.push(item)));
  return items;
}

export function suiteName(groups: Group[]): string {
  return groups
    .map((group) => group.title)
    .filter(Boolean)
    .join(' › ');
}

export function fileOf(groups: Group[]): string {
  return groups.findLast((group) => group.file)?.file ?? '';
}

/** How a mistake in users' files, such as a syntax error, gets into the results. */
export function failingTest(id: string, title: string, error: unknown): Test {
  const run = (): never => {
    throw error;
  };
  return { kind: 'test', id, title, run, retries: 0, unfiltered: true };
}

export function failingGroup(file: string, title: string, error: unknown): Group {
  const test = failingTest(`${file}#${title}`, title, error);
  return { kind: 'group', id: `${test.id}/`, title: '', file, children: [test] };
}
