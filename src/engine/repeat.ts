import { listTests, type Group, type Plan, type PlanNode, type Test } from './plan';

const RUN_SUFFIX = / \(run \d+\)(?=(\[\d+\])?$)/;

/** The id that a repeat, or one of its rows, would have had as the only run. */
export function withoutRunSuffix(id: string): string {
  return id.replace(RUN_SUFFIX, '');
}

/** Makes each test run `times` times its own `repeat`. A chain is repeated as a whole. */
export function repeatTests(plan: Plan, times: number): Plan {
  const countOf = (test: Test): number => (test.unfiltered ? 1 : times * (test.repeat ?? 1));
  const tests = listTests(plan.groups);
  if (tests.every(({ test }) => countOf(test) === 1)) return plan;
  const counts = new Map(tests.map(({ test }) => [test.id, countOf(test)]));
  const runs = (count = 1): number[] => Array.from({ length: count }, (_, index) => index + 1);
  const idOf = (id: string, run: number): string => (run === 1 ? id : `${id} (run ${run})`);

  /** Inside its own chain a test depends on the same run; elsewhere, on every run. */
  const copy = (test: Test, run: number, chain: PlanNode[] = []): Test => ({
    ...test,
    id: idOf(test.id, run),
    dependsOn: test.dependsOn?.flatMap((id) =>
      chain.some((node) => node.id === id)
        ? idOf(id, run)
        : runs(counts.get(id)).map((n) => idOf(id, n)),
    ),
  });
  const repeatGroup = (group: Group): Group[] => {
    const { children } = group;
    if (!group.chain) {
      const repeatNode = (node: PlanNode): PlanNode[] =>
        node.kind === 'group'
          ? repeatGroup(node)
          : runs(countOf(node)).map((run) => copy(node, run));
      return [{ ...group, children: children.flatMap(repeatNode) }];
    }
    return runs(times).map((run) => ({
      ...group,
      id: idOf(group.id, run),
      children: listTests(children).map(({ test }) => copy(test, run, children)),
    }));
  };
  return { ...plan, groups: plan.groups.flatMap(repeatGroup) };
}
