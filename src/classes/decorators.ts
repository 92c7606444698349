import { UsageError } from '../support/usage-error';
import { declare, type DecoratorName, type Placement } from './declarations';
import type { ClassOptions, DataProviderOptions, HookOptions, TestOptions } from './options';

/** Works as a standard decorator and under `experimentalDecorators`. */
export interface MethodDecoration {
  (method: (...args: never[]) => unknown, context: { kind: 'method' }): void;
  (prototype: object, name: string | symbol, descriptor: PropertyDescriptor): void;
}

export type ClassDecoration = (
  type: abstract new (...args: never[]) => unknown,
  context?: { kind: 'class' },
) => void;

/** Can be written bare, with `()`, or with options. */
export type Decorator<Decoration, Options> = Decoration & ((options?: Options) => Decoration);

interface StandardContext {
  kind: string;
  name?: string | symbol;
  static?: boolean;
  private?: boolean;
  metadata?: object;
}

/** Marks a method as a test. A string is its description. */
export const CSTest = decorator<MethodDecoration, TestOptions | string>('CSTest');
/** Runs once, before all classes. There is no browser yet. */
export const BeforeSuite = decorator<MethodDecoration, HookOptions>('BeforeSuite');
/** Runs once, after all classes. */
export const AfterSuite = decorator<MethodDecoration, HookOptions>('AfterSuite');
/** Runs before the first test of its class. There is no browser yet. */
export const BeforeClass = decorator<MethodDecoration, HookOptions>('BeforeClass');
/** Runs after the last test of its class. */
export const AfterClass = decorator<MethodDecoration, HookOptions>('AfterClass');
/** Runs before each test, with that test's browser. */
export const BeforeMethod = decorator<MethodDecoration, HookOptions>('BeforeMethod');
/** Runs after each test, whatever its result, with its browser still open. */
export const AfterMethod = decorator<MethodDecoration, HookOptions>('AfterMethod');
/** Marks a method that gives rows for `@CSTest({ dataProvider: 'name' })`. */
export const DataProvider = decorator<MethodDecoration, DataProviderOptions | string>(
  'DataProvider',
);
/** Optional. Sets defaults for the tests of a class. */
export const CSTestClass = decorator<ClassDecoration, ClassOptions | string>('CSTestClass');

function decorator<Decoration, Options>(name: DecoratorName): Decorator<Decoration, Options> {
  const call = (...args: unknown[]): unknown => {
    const isBare = args.length > 1 || typeof args[0] === 'function';
    if (isBare) return apply(name, {}, args);
    return (...target: unknown[]) => apply(name, args[0] ?? {}, target);
  };
  return call as Decorator<Decoration, Options>;
}

function apply(
  decorator: DecoratorName,
  options: unknown,
  [target, key, descriptor]: unknown[],
): void {
  if (typeof key === 'object' && key !== null) {
    const context = key as StandardContext;
    if (!context.metadata) {
      throw new UsageError(
        `@${decorator} needs TypeScript 5.2 or later, or experimentalDecorators.`,
      );
    }
    const placement = standardPlacement(context);
    declare(context.metadata, { decorator, member: context.name ?? '', placement, options });
  } else if (key === undefined) {
    declare(target as object, { decorator, member: '', placement: 'class', options });
  } else {
    const isStatic = typeof target === 'function';
    const placement = legacyPlacement(descriptor as PropertyDescriptor | undefined, isStatic);
    const owner = isStatic ? target : (target as object).constructor;
    declare(owner, { decorator, member: key as string | symbol, placement, options });
  }
}

function standardPlacement(context: StandardContext): Placement {
  if (context.kind === 'class' || context.kind === 'field') return context.kind;
  if (context.kind !== 'method') return 'accessor';
  if (context.static) return 'static method';
  return context.private ? 'private method' : 'method';
}

function legacyPlacement(descriptor: PropertyDescriptor | undefined, isStatic: boolean): Placement {
  if (typeof descriptor?.value === 'function') return isStatic ? 'static method' : 'method';
  return descriptor?.get || descriptor?.set ? 'accessor' : 'field';
}
