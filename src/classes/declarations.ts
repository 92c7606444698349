import 'reflect-metadata';
import { userFrames } from '../engine/source';

export type HookKind =
  'BeforeSuite' | 'AfterSuite' | 'BeforeClass' | 'AfterClass' | 'BeforeMethod' | 'AfterMethod';

export type DecoratorName = HookKind | 'CSTest' | 'CSTestClass' | 'DataProvider';

export type Placement =
  'method' | 'static method' | 'private method' | 'field' | 'accessor' | 'class';

/** One use of a decorator. It is checked later: a standard decorator cannot see its class. */
export interface Declaration {
  decorator: DecoratorName;
  member: string | symbol;
  placement: Placement;
  options: unknown;
}

/** What the decorators of one class have recorded, apart from those of its parents. */
export interface ClassRecord {
  declarations: Declaration[];
  /** The file in which the class is written. */
  readonly file: string | undefined;
}

export type TestClass = abstract new () => object;

const RECORD = Symbol.for('cstesting.classRecord');

// Node has no Symbol.metadata yet, and without one tsc gives decorators nowhere to write.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

const unclaimed = new Set<ClassRecord>();

/** `owner` is the class for a legacy decorator, and its metadata object for a standard one. */
export function declare(owner: object, declaration: Declaration): void {
  let record = Reflect.getOwnMetadata(RECORD, owner) as ClassRecord | undefined;
  if (!record) {
    const site = new Error();
    record = {
      declarations: [],
      get file() {
        return userFrames(site.stack)[0]?.file;
      },
    };
    Reflect.defineMetadata(RECORD, record, owner);
    unclaimed.add(record);
  }
  record.declarations.push(declaration);
}

export function recordOf(type: object): ClassRecord | undefined {
  const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object | undefined;
  const owner = Reflect.hasOwnMetadata(RECORD, type) ? type : metadata;
  return owner && (Reflect.getOwnMetadata(RECORD, owner) as ClassRecord | undefined);
}

/** The class and those that it extends, base first. */
export function lineageOf(type: TestClass): TestClass[] {
  const parent: unknown = Object.getPrototypeOf(type);
  const hasParent = typeof parent === 'function' && parent !== Function.prototype;
  return hasParent ? [...lineageOf(parent as TestClass), type] : [type];
}

export function isDecoratedClass(value: unknown): value is TestClass {
  return typeof value === 'function' && lineageOf(value as TestClass).some(recordOf);
}

/** The records made since the last call that belong to none of these classes or their parents. */
export function takeUnclaimed(classes: TestClass[]): ClassRecord[] {
  const claimed = new Set(classes.flatMap(lineageOf).map(recordOf));
  const records = [...unclaimed].filter((record) => !claimed.has(record));
  unclaimed.clear();
  return records;
}
