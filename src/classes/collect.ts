import { failingGroup, type Group } from '../engine/plan';
import { displayPath } from '../engine/source';
import { classAround, classNamesIn, pointAt } from './class-source';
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

/** A failed entry for each class in `files` whose tests nothing would ever run. */
export function unreachableClasses(reachable: TestClass[], files: string[]): Group[] {
  return takeUnclaimed(reachable).flatMap(({ declarations, file }) => {
    const test = declarations.find(({ decorator }) => decorator === 'CSTest');
    if (!test || file === undefined || !files.includes(file)) return [];
    const member = String(test.member);
    const name = classAround(member, file) ?? `The class of ${member}`;
    const error = new ClassError(
      `${name} has tests, but it is not exported and no exported class extends it, so they would ` +
        'never run. Put "export" before it.',
    );
    return [
      failingGroup(displayPath(file), `${name} is not exported`, pointAt(error, file, name, '')),
    ];
  });
}
