import { failingGroup, type Group } from '../engine/plan';
import { displayPath } from '../engine/source';
import { classAround, classNamesIn, isDeclaredAbstract, pointAt } from './class-source';
import { isDecoratedClass, takeUnclaimed, type TestClass } from './declarations';
import { ClassError } from './model';

/** The test classes among a module's exports, in the order in which they were declared. */
export function exportedClasses(exports: unknown, file: string): TestClass[] {
  const valuesOf = (value: unknown): unknown[] =>
    typeof value === 'object' && value !== null ? Object.values(value) : [value];
  const values = [...valuesOf(exports), ...valuesOf((exports as { default?: unknown })?.default)];
  const classes = [...new Set(values.filter(isDecoratedClass))];
  if (classes.length < 2) return classes;
  // A module lists its exports by name.
  const names = classNamesIn(file);
  return classes.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
}

/**
 * A failed entry for each class in `files` whose tests nothing would ever run, and a warning for
 * suite hooks that nothing would. Those may be in a base class that this run has no use for.
 */
export function unreachableClasses(
  reachable: TestClass[],
  files: string[],
): { groups: Group[]; warnings: string[] } {
  const groups: Group[] = [];
  const warnings: string[] = [];
  for (const { declarations, file } of takeUnclaimed(reachable)) {
    const test = declarations.find(({ decorator }) => decorator === 'CSTest');
    const hook = declarations.find(({ decorator }) => decorator.endsWith('Suite'));
    const lost = test ?? hook;
    if (!lost || file === undefined) continue;
    const member = String(lost.member);
    const name = classAround(member, file) ?? `The class of ${member}`;
    if (test && files.includes(file)) {
      const error = new ClassError(
        `${name} has tests, but it is not exported and no exported class extends it, so they would ` +
          'never run. Put "export" before it.',
      );
      groups.push(
        failingGroup(displayPath(file), `${name} is not exported`, pointAt(error, file, name, '')),
      );
    } else if (!test && !isDeclaredAbstract(name, file)) {
      warnings.push(
        `@${lost.decorator} on ${name}.${member} does not run: no test file exports or extends ${name}.`,
      );
    }
  }
  return { groups, warnings };
}
