import type { Test } from '../engine/plan';
import { normalizeTag } from '../engine/tags';
import { suggest } from '../support/nearest';
import type { ClassModel, Member } from './model';

/** A test method, and the tests that it has become: one, or one for each data row. */
export interface PlannedMethod {
  model: ClassModel;
  member: Member;
  tags: string[];
  tests: Test[];
}

type Graph = Map<PlannedMethod, PlannedMethod[]>;

const fullName = ({ model, member }: PlannedMethod): string => `${model.name}.${member.name}`;

/** Fills in each test's `dependsOn`. An unknown name or a cycle becomes a problem of its class. */
export function linkDependencies(methods: PlannedMethod[]): Graph {
  const graph: Graph = new Map(methods.map((method) => [method, prerequisitesOf(method, methods)]));
  breakCycles(graph);
  for (const [method, prerequisites] of graph) {
    if (prerequisites.length === 0) continue;
    const ids = prerequisites.flatMap(({ tests }) => tests.map((test) => test.id));
    for (const test of method.tests) test.dependsOn = ids;
  }
  return graph;
}

/** By priority, then as declared, except that nothing comes before its prerequisites. */
export function inRunningOrder(methods: PlannedMethod[], graph: Graph): PlannedMethod[] {
  const priorityOf = ({ member }: PlannedMethod): number => member.options.priority ?? 0;
  const waiting = new Set(methods.toSorted((a, b) => priorityOf(a) - priorityOf(b)));
  const ordered: PlannedMethod[] = [];
  while (waiting.size > 0) {
    for (const method of waiting) {
      if (graph.get(method)?.some((prerequisite) => waiting.has(prerequisite))) continue;
      waiting.delete(method);
      ordered.push(method);
      break;
    }
  }
  return ordered;
}

function prerequisitesOf(method: PlannedMethod, all: PlannedMethod[]): PlannedMethod[] {
  const { model, member } = method;
  const refuse = (problem: string): PlannedMethod[] => {
    model.addProblem(member, `${fullName(method)} depends on ${problem}`);
    return [];
  };
  const byName = (name: string): PlannedMethod[] => {
    const own = all.filter((other) => other.model === model);
    const inClass = own.filter((other) => other.member.name === name || fullName(other) === name);
    const found = inClass.length > 0 ? inClass : all.filter((other) => fullName(other) === name);
    if (found.length > 0) return found;
    if (name.includes('.'))
      return refuse(`"${name}", but no class in this run has that test. Is its file included?`);
    const names = own.map((other) => other.member.name);
    return refuse(
      `"${name}", which is no @CSTest method of ${model.name}. ${suggest(name, names)}`,
    );
  };
  const byTag = (tag: string): PlannedMethod[] => {
    const found = all.filter((other) => other !== method && other.tags.includes(normalizeTag(tag)));
    return found.length > 0
      ? found
      : refuse(`the group "${tag}", but no other test in this run has that tag.`);
  };
  const { dependsOnMethods = [], dependsOnGroups = [] } = member.options;
  return [
    ...new Set([
      ...[dependsOnMethods].flat().flatMap(byName),
      ...[dependsOnGroups].flat().flatMap(byTag),
    ]),
  ];
}

function breakCycles(graph: Graph): void {
  const finished = new Set<PlannedMethod>();
  const trail: PlannedMethod[] = [];
  const visit = (method: PlannedMethod): void => {
    if (finished.has(method)) return;
    trail.push(method);
    for (const prerequisite of graph.get(method) ?? []) {
      if (!trail.includes(prerequisite)) {
        visit(prerequisite);
        continue;
      }
      const cycle = [...trail.slice(trail.indexOf(prerequisite)), prerequisite].map(fullName);
      const message = `These tests depend on each other in a cycle: ${cycle.join(' → ')}. Remove one link.`;
      method.model.addProblem(method.member, message);
      graph.set(method, []);
      break;
    }
    trail.pop();
    finished.add(method);
  };
  for (const method of graph.keys()) visit(method);
}
