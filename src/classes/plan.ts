import { failingTest, type Group, type Hook, type Plan, type Test } from '../engine/plan';
import { lineageOf, type HookKind } from './declarations';
import { ClassInstance } from './instance';
import type { ClassModel, Member } from './model';
import { suiteHooks, type LoadedClass } from './suite-hooks';

export interface ClassPlan extends Pick<Plan, 'beforeAll' | 'afterAll'> {
  groups: Map<ClassModel, Group>;
}

/** Turns test classes into groups, and their suite hooks into the plan's own. */
export function planClasses(models: ClassModel[]): ClassPlan {
  const classes = models
    .filter((model) => !model.isAbstract && !isOnlyABase(model, models))
    .map((model) => ({ model, instance: new ClassInstance(model) }));
  const sound = classes.filter(({ model }) => model.problems.length === 0);
  const groups = classes.map((loaded) => [loaded.model, classGroup(loaded)] as const);
  return {
    beforeAll: suiteHooks(sound, 'BeforeSuite'),
    afterAll: suiteHooks(sound, 'AfterSuite'),
    groups: new Map(groups.filter(([, group]) => group.children.length > 0)),
  };
}

/** Its hooks reach the run through its subclasses, which may have overridden them. */
function isOnlyABase(base: ClassModel, models: ClassModel[]): boolean {
  const extendsBase = (model: ClassModel): boolean =>
    model !== base && lineageOf(model.type).includes(base.type);
  return base.membersWith('CSTest').length === 0 && models.some(extendsBase);
}

function classGroup(loaded: LoadedClass): Group {
  const { model, instance } = loaded;
  const tests = model.membersWith('CSTest').map((member) => methodTest(loaded, member));
  const group: Group = {
    kind: 'group',
    id: model.id,
    title: model.name,
    file: model.file,
    children: tests,
  };
  if (model.problems.length > 0) return brokenGroup(group, model, tests);

  const hooks = (kind: HookKind): Hook[] =>
    model.hooks(kind).map(({ name, method, options }) => ({
      title: `@${kind} ${name}`,
      timeout: options.timeout ?? options.timeOut,
      run: (attempt) => (instance.exists ? method.call(instance.get(attempt)) : undefined),
    }));
  const construct: Hook = { title: 'constructor', run: () => void instance.get() };
  return {
    ...group,
    needsPlanHooks: true,
    beforeAll: [construct, ...hooks('BeforeClass')],
    afterAll: hooks('AfterClass'),
    beforeEach: hooks('BeforeMethod'),
    afterEach: hooks('AfterMethod'),
    resources: [instance.browserResource()],
  };
}

/** Each mistake is a failed entry, and the tests that it blocks are still counted. */
function brokenGroup(group: Group, model: ClassModel, tests: Test[]): Group {
  const failures = model.problems.map((problem, index) => {
    const title = `cannot run${index > 0 ? ` (${index + 1})` : ''}`;
    return failingTest(`${model.id} ${title}`, title, problem);
  });
  const skip = `${model.name} cannot run: ${model.problems[0]?.message}`;
  return { ...group, children: [...failures, ...tests.map((test) => ({ ...test, skip }))] };
}

function methodTest({ model, instance }: LoadedClass, { name, method, options }: Member): Test {
  return {
    kind: 'test',
    id: `${model.id}.${name}`,
    title: options.description || name,
    name,
    tags: [options.tags ?? []].flat(),
    timeout: options.timeout ?? options.timeOut,
    run: (attempt) => method.call(instance.get(attempt)),
  };
}
