import type { ClassModel } from '../classes/model';
import { fileOf, listTests, type PlacedTest } from '../engine/plan';
import { displayPath } from '../engine/source';
import { readClassPath, type ClassPath } from '../loader/class-path';
import {
  CODE_FILE,
  findFiles,
  isFlowFile,
  isOverlookedClass,
  isTestFile,
  sorted,
} from '../loader/discover';
import { closeDeclarations } from '../suites/registry';
import { suggest } from '../support/nearest';
import { UsageError } from '../support/usage-error';
import type { Source } from './choose';
import { collectFiles, planFiles, type Collected, type LoadedFile } from './collect';
import type { Settings } from './settings';
import { warmUp } from './warm-up';

/** What the command line names. With nothing, the working folder is searched. */
export interface Targets {
  paths: string[];
  classes: string[];
  /** Whether folders are searched for flows too. Otherwise an nginx.conf would be taken for one. */
  findsFlows: boolean;
}

/** How `--watch` tells a run which files' tests it wants. An empty list means all. */
export const WATCH_VARIABLE = 'CSTESTING_WATCHED_FILES';

interface FoundTargets {
  files: string[];
  /** Those whose tests all run. */
  wholeFiles: string[];
  classPaths: ClassPath[];
  /** In the folders, but left out for their names. */
  overlooked: string[];
}

export function findTargets(
  { paths, classes, findsFlows }: Targets,
  { outputDir }: Settings,
): FoundTargets {
  const canRun = (file: string): boolean => CODE_FILE.test(file) || isFlowFile(file);
  const overlooked: string[] = [];
  const inFolder = (file: string): boolean => {
    if (isTestFile(file) || (findsFlows && isFlowFile(file))) return true;
    if (isOverlookedClass(file)) overlooked.push(file);
    return false;
  };
  const places = paths.length + classes.length > 0 ? paths : ['.'];
  const named = places.flatMap((place) =>
    findFiles(place, { inFolder, inGlob: canRun, outputDir }),
  );
  const classPaths = classes.map((given) => readClassPath(given, outputDir));
  const files = sorted([...named, ...classPaths.flatMap((classPath) => classPath.files)]);
  const other = files.find((file) => !canRun(file));
  if (other) {
    throw new UsageError(
      `${displayPath(other)} is no test file. Tests are JavaScript or TypeScript, and a flow's name ends in .conf.`,
    );
  }
  const wholeFiles = [...named, ...classPaths.flatMap((at) => (at.className ? [] : at.files))];
  return { files, wholeFiles, classPaths, overlooked: sorted(overlooked) };
}

export async function loadTargets(targets: Targets, settings: Settings): Promise<Source> {
  const { files, wholeFiles, classPaths, overlooked } = findTargets(targets, settings);
  await warmUp(files, settings);
  // Under --watch too, all files are loaded: others may hold suite hooks and prerequisites.
  const collected = await collectFiles(files, settings);
  const plan = planFiles(collected.files);
  closeDeclarations();
  const watched = JSON.parse(process.env[WATCH_VARIABLE] ?? '[]') as string[];
  const isNamed = classPaths.some((at) => at.className)
    ? narrowing(collected, wholeFiles, classPaths)
    : () => true;
  const places = [...targets.paths, ...targets.classes];
  return {
    plan,
    warnings: [...collected.warnings, ...warnOfOverlooked(overlooked, collected)],
    includes: (placed) =>
      isNamed(placed) && (watched.length === 0 || watched.includes(fileOf(placed.groups))),
    whyEmpty: explainEmpty(collected, places.length > 0 ? places : ['.']),
  };
}

/** Not of those whose tests run all the same, as a base class's do. */
function warnOfOverlooked(overlooked: string[], { files }: Collected): string[] {
  if (overlooked.length === 0) return [];
  const members = files
    .flatMap((file) => file.classes)
    .flatMap((model) => model.membersWith('CSTest'));
  return overlooked
    .filter((file) => !members.some((member) => member.file === file))
    .map(
      (file) =>
        `${displayPath(file)} has tests that do not run. End its name in Test.ts, or give it with --class.`,
    );
}

/** Keeps the tests of whole files, and the classes and methods that were named. */
function narrowing(
  { files }: Collected,
  whole: string[],
  classPaths: ClassPath[],
): (placed: PlacedTest) => boolean {
  const wholeFiles = files.filter((file) => whole.includes(file.path));
  const groupIds = new Set(
    wholeFiles.flatMap((file) => [...file.classes, ...file.groups].map(({ id }) => id)),
  );
  const methods = new Set<string>();
  for (const classPath of classPaths.filter(({ className }) => className)) {
    const loaded = files.filter((file) => classPath.files.includes(file.path));
    for (const { model, method } of namedMembers(classPath, loaded)) {
      if (method) methods.add(`${model.id}.${method}`);
      else groupIds.add(model.id);
    }
  }
  return ({ test, groups: [top] }) =>
    groupIds.has(top?.id ?? '') || methods.has(`${top?.id}.${test.name}`);
}

function namedMembers(
  { given, className = '', method }: ClassPath,
  files: LoadedFile[],
): { model: ClassModel; method?: string }[] {
  const models = files.flatMap((file) => file.classes);
  const testsOf = (model: ClassModel): string[] =>
    model.membersWith('CSTest').map(({ name }) => name);
  const named = models.filter((model) => model.name === className);
  if (named.length === 0) {
    // As in Maven: `CheckoutTest#pays`.
    const owners = method ? [] : models.filter((model) => testsOf(model).includes(className));
    if (owners.length > 0) return owners.map((model) => ({ model, method: className }));
    // The failure to load says more than this could.
    if (files.some((file) => listTests(file.groups).some(({ test }) => test.unfiltered))) return [];
    const names = models.flatMap((model) => [model.name, ...(method ? [] : testsOf(model))]);
    const advice =
      names.length > 0 ? suggest(className, names) : 'It exports no test class at all.';
    throw new UsageError(
      `--class ${given}: no test class or method ${className} is exported there. ${advice}`,
    );
  }
  const tests = named.flatMap(testsOf);
  if (method && !tests.includes(method) && named.every((model) => model.problems.length === 0)) {
    throw new UsageError(
      `--class ${given}: ${className} has no test ${method}. ${suggest(method, tests)}`,
    );
  }
  return named.map((model) => ({ model, method }));
}

function explainEmpty({ files }: Collected, places: string[]): string {
  if (files.length === 0) {
    const where = places.map((place) => (place === '.' ? process.cwd() : place)).join(', ');
    return `No test files were found in ${where}. They are named *.test.ts, *.spec.js and so on, or *Test.ts. For flows, use: cstesting run FOLDER`;
  }
  const reasons = files.slice(0, 10).flatMap(({ path, classes }) => {
    const file = displayPath(path);
    if (classes.length === 0)
      return [`${file} has no it() and exports no class with a @CSTest method.`];
    return classes.map((model) => `${file}: ${explainEmptyClass(model)}`);
  });
  return `No tests were found.${reasons.map((reason) => `\n  ${reason}`).join('')}`;
}

export function explainEmptyClass(model: ClassModel): string {
  return model.isAbstract
    ? `${model.name} is abstract, so it runs only through a class that extends it.`
    : `${model.name} has no tests. Put @CSTest on one of its methods.`;
}
