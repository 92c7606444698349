import {
  failingTest,
  type Group,
  type Hook,
  type Inheritable,
  type Plan,
  type Test,
} from '../engine/plan';
import { tagsOf } from '../engine/tags';
import { UniqueNames } from '../engine/unique-names';
import { lineageOf, type HookKind } from './declarations';
import { inRunningOrder, linkDependencies, type PlannedMethod } from './dependencies';
import { ClassInstance } from './instance';
import type { ClassModel, Member } from './model';
import type { SharedOptions } from './options';
import { withRows } from './rows';
import { suiteHooks, type LoadedClass } from './suite-hooks';

const SKIPPED = 'Its skip option is set';

export interface ClassPlan extends Pick<Plan, 'beforeAll' | 'afterAll'> {
  groups: Map<ClassModel, Group>;
}

/** Turns test classes into groups, and their suite hooks into the plan's own. */
export function planClasses(models: ClassModel[]): ClassPlan {
  const ids = new UniqueNames();
  for (const model of models) model.id = ids.take(model.id);
  const classes = models
    .filter((model) => !model.isAbstract && !isOnlyABase(model, models))
    .map((model) => ({ model, instance: new ClassInstance(model) }));
  const drafts = classes.map((loaded) => {
    const group = classGroup(loaded);
    const methods = loaded.model
      .membersWith('CSTest')
      .map((member) => planMethod(loaded, member, group));
    return { model: loaded.model, group, methods };
  });
  const graph = linkDependencies(drafts.flatMap(({ methods }) => methods));

  const groups = new Map<ClassModel, Group>();
  for (const { model, group, methods } of drafts) {
    const tests = inRunningOrder(methods, graph).flatMap((method) => method.tests);
    const planned =
      model.problems.length > 0 ? brokenGroup(model, tests) : { ...group, children: tests };
    if (planned.children.length > 0) groups.set(model, planned);
  }
  const sound = classes.filter(({ model }) => model.problems.length === 0);
  return {
    beforeAll: suiteHooks(sound, 'BeforeSuite'),
    afterAll: suiteHooks(sound, 'AfterSuite'),
    groups,
  };
}

/** Its hooks reach the run through its subclasses, which may have overridden them. */
function isOnlyABase(base: ClassModel, models: ClassModel[]): boolean {
  const extendsBase = (model: ClassModel): boolean =>
    model !== base && lineageOf(model.type).includes(base.type);
  return base.membersWith('CSTest').length === 0 && models.some(extendsBase);
}

function classGroup({ model, instance }: LoadedClass): Group {
  const hooks = (kind: HookKind): Hook[] =>
    model.hooks(kind).map(({ name, method, options }) => ({
      title: `@${kind} ${name}`,
      timeout: options.timeout,
      run: (attempt) => (instance.exists ? method.call(instance.get(attempt)) : undefined),
    }));
  const construct: Hook = { title: 'constructor', run: () => void instance.get() };
  const { description, parallel } = model.options;
  return {
    kind: 'group',
    id: model.id,
    title: description ? `${model.name}: ${description}` : model.name,
    file: model.file,
    children: [],
    ...sharedSettings(model.options),
    parallel,
    needsPlanHooks: true,
    beforeAll: [construct, ...hooks('BeforeClass')],
    afterAll: hooks('AfterClass'),
    beforeEach: hooks('BeforeMethod'),
    afterEach: hooks('AfterMethod'),
    resources: [instance.browserResource()],
  };
}

/** Each mistake is a failed entry, and the tests that it blocks are still counted. */
function brokenGroup({ id, name, file, problems }: ClassModel, tests: Test[]): Group {
  const failures = problems.map((problem, index) => {
    const title = `cannot run${index > 0 ? ` (${index + 1})` : ''}`;
    return failingTest(`${id} ${title}`, title, problem);
  });
  const skip = `${name} cannot run: ${problems[0]?.message}`;
  return {
    kind: 'group',
    id,
    title: name,
    file,
    children: [...failures, ...tests.map((test) => ({ ...test, skip }))],
  };
}

function planMethod(loaded: LoadedClass, member: Member, group: Group): PlannedMethod {
  const { model, instance } = loaded;
  const { name, method, options } = member;
  const exceptions = [options.expectedExceptions ?? []].flat();
  const test: Test = {
    kind: 'test',
    id: `${model.id}.${name}`,
    title: options.description || name,
    name,
    ...sharedSettings(options, () => instance.get()),
    alwaysRun: options.alwaysRun,
    repeat: options.invocationCount,
    expectedFailure: exceptions.length > 0 ? exceptions : options.fails || undefined,
    run: (attempt) => method.call(instance.get(attempt)),
  };
  return {
    model,
    member,
    tags: tagsOf({ test, groups: [group] }),
    tests: withRows(test, loaded, member),
  };
}

function sharedSettings(options: SharedOptions, self?: () => object): Inheritable {
  const { tags = [], groups = [], timeout, only, slow, retries } = options;
  return { tags: [tags, groups].flat(), skip: skipOf(options, self), timeout, only, slow, retries };
}

function skipOf({ enabled, skip }: SharedOptions, self?: () => object): Inheritable['skip'] {
  if (enabled === false) return 'It has enabled: false';
  if (typeof skip !== 'function') return reasonFor(skip);
  return async () => reasonFor(await skip.call(self?.()));
}

function reasonFor(answer: unknown): string | undefined {
  if (!answer) return undefined;
  return typeof answer === 'string' ? answer : SKIPPED;
}
