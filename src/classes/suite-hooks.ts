import type { Hook } from '../engine/plan';
import type { ClassInstance } from './instance';
import type { ClassModel, Member, Method } from './model';

export interface LoadedClass {
  model: ClassModel;
  instance: ClassInstance;
}

/** The suite hooks of all classes. One that several of them inherit runs once. */
export function suiteHooks(classes: LoadedClass[], kind: 'BeforeSuite' | 'AfterSuite'): Hook[] {
  const heirs = new Map<Method, { member: Member; classes: LoadedClass[] }>();
  for (const loaded of classes) {
    for (const member of loaded.model.hooks(kind)) {
      const entry = heirs.get(member.method) ?? { member, classes: [] };
      entry.classes.push(loaded);
      // Teardown that classes share waits for the last of them, so that subclasses come first.
      if (kind === 'AfterSuite') heirs.delete(member.method);
      heirs.set(member.method, entry);
    }
  }
  return [...heirs.values()].map(({ member, classes: owners }) => {
    const { model } = owners[0] as LoadedClass;
    return {
      title: `@${kind} ${member.name}`,
      timeout: member.options.timeout,
      origin: { suite: model.name, file: model.file },
      run: () => {
        const instance = firstInstance(owners);
        return instance && member.method.call(instance);
      },
    };
  });
}

/** A constructor's failure is its own class's entry, unless that class has no test to show it. */
function firstInstance(classes: LoadedClass[]): object | undefined {
  let failure: { error: unknown } | undefined;
  for (const { model, instance } of classes) {
    const isKnownToFail = instance.hasFailed;
    try {
      return instance.get();
    } catch (error) {
      const isShownElsewhere = model.membersWith('CSTest').length > 0;
      if (!isShownElsewhere && !isKnownToFail) failure ??= { error };
    }
  }
  if (failure) throw failure.error;
  return undefined;
}
