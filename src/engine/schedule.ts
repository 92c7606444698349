import { listTests, type Group, type PlacedTest, type PlanNode } from './plan';

/** What takes one worker: a test, or a chain of tests. */
export interface Unit {
  kind: 'unit';
  parent: Branch;
  tests: PlacedTest[];
  isRunning: boolean;
  /** Other units of the same group may run at the same time. */
  sideBySide: boolean;
}

/** A group while it is being run. */
export interface Branch {
  kind: 'branch';
  parent: Branch | undefined;
  /** The group and its ancestors, outermost first; empty for the root. */
  groups: Group[];
  /** This branch and those around it, outermost first, the root included. */
  lineage: Branch[];
  parallel: boolean;
  unfinished: (Branch | Unit)[];
  /** How many units under it are running. */
  running: number;
  setUp: 'not started' | 'running' | 'done' | 'skipped';
  /** Why its tests cannot run. */
  blockedBy?: string;
}

export interface ScheduleOptions {
  /** Whether the plan's top groups run side by side. */
  parallelGroups: boolean;
  /** Whether tests do, in groups that do not say. */
  parallelTests: boolean;
}

/** Decides what may start next. It runs nothing. */
export class Schedule {
  private readonly root: Branch;
  /** The ids of the tests that have yet to finish. */
  private readonly awaited = new Set<string>();

  constructor(groups: Group[], options: ScheduleOptions) {
    this.root = newBranch(undefined, [], options.parallelGroups);
    this.root.setUp = 'done';
    this.root.unfinished = prerequisitesFirst(groups).map((group) =>
      build(group, this.root, options.parallelTests),
    );
    for (const { test } of listTests(groups)) this.awaited.add(test.id);
  }

  /** Marks the first unit that is free to start as running, and returns it. */
  take(): Unit | undefined {
    const unit = this.findReady(this.root);
    if (!unit) return undefined;
    unit.isRunning = true;
    for (const branch of unit.parent.lineage) branch.running++;
    return unit;
  }

  /** Puts a test's data rows in its place. They are scheduled like tests of its group. */
  expand(unit: Unit, rows: PlacedTest[]): void {
    const { parent } = unit;
    const units = rows.map((row): Unit => ({ ...unit, tests: [row], isRunning: false }));
    parent.unfinished = parent.unfinished.flatMap((node) =>
      node === unit ? [node, ...units] : [node],
    );
  }

  /** Lets the tests that depend on this id start. */
  markFinished(id: string): void {
    this.awaited.delete(id);
  }

  /** Removes a finished node. Returns its parent if that was the parent's last one. */
  remove(node: Branch | Unit): Branch | undefined {
    const { parent } = node;
    if (!parent) return undefined;
    parent.unfinished.splice(parent.unfinished.indexOf(node), 1);
    return parent.unfinished.length === 0 && parent !== this.root ? parent : undefined;
  }

  /** The unit's worker is free again, after any teardown that the unit was left with. */
  release(unit: Unit): void {
    for (const branch of unit.parent.lineage) branch.running--;
  }

  private findReady(branch: Branch): Unit | undefined {
    if (branch.setUp === 'running') return undefined;
    if (!branch.parallel && branch.running > 0) {
      // In sequence, only the child that is under way can have more to start.
      const busy = branch.unfinished.find((node) =>
        node.kind === 'branch' ? node.running > 0 : node.isRunning,
      );
      return busy?.kind === 'branch' ? this.findReady(busy) : undefined;
    }
    for (const node of branch.unfinished) {
      if (node.kind === 'branch') {
        const unit = this.findReady(node);
        if (unit) return unit;
      } else if (!node.isRunning && this.hasPrerequisites(node)) {
        return node;
      }
    }
    return undefined;
  }

  private hasPrerequisites({ tests }: Unit): boolean {
    const isOwn = (id: string): boolean => tests.some(({ test }) => test.id === id);
    return tests.every(({ test }) =>
      (test.dependsOn ?? []).every((id) => !this.awaited.has(id) || isOwn(id)),
    );
  }
}

function newBranch(parent: Branch | undefined, groups: Group[], parallel: boolean): Branch {
  const branch: Branch = {
    kind: 'branch',
    parent,
    groups,
    lineage: [...(parent?.lineage ?? [])],
    parallel,
    unfinished: [],
    running: 0,
    setUp: 'not started',
  };
  branch.lineage.push(branch);
  return branch;
}

function build(node: PlanNode, parent: Branch, parallelByDefault: boolean): Branch | Unit {
  const unitOf = (branch: Branch, nodes: PlanNode[]): Unit => ({
    kind: 'unit',
    parent: branch,
    tests: listTests(nodes, branch.groups),
    isRunning: false,
    sideBySide: branch.parallel,
  });
  if (node.kind === 'test') return unitOf(parent, [node]);
  const parallel = node.parallel ?? parallelByDefault;
  const branch = newBranch(parent, [...parent.groups, node], parallel);
  branch.unfinished = node.chain
    ? [unitOf(branch, node.children)]
    : node.children.map((child) => build(child, branch, parallel));
  return branch;
}

/** Orders groups so that, where possible, one is torn down before its dependants are set up. */
function prerequisitesFirst(groups: Group[]): Group[] {
  const testsByGroup = new Map(groups.map((group) => [group, listTests([group])]));
  const groupById = new Map<string, Group>();
  for (const [group, tests] of testsByGroup) {
    for (const { test } of tests) groupById.set(test.id, group);
  }
  const visited = new Set<Group>();
  const ordered: Group[] = [];
  const visit = (group: Group | undefined): void => {
    if (!group || visited.has(group)) return;
    visited.add(group);
    for (const { test } of testsByGroup.get(group) ?? []) {
      for (const id of test.dependsOn ?? []) visit(groupById.get(id));
    }
    ordered.push(group);
  };
  groups.forEach(visit);
  return ordered;
}
