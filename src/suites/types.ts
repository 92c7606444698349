import type { Annotation } from '../engine/results';

export interface ItOptions {
  tags?: string | readonly string[];
  /** In ms. 0 means none. */
  timeout?: number;
  /** Triples the timeout. */
  slow?: boolean;
  retries?: number;
  annotations?: Annotation | readonly Annotation[];
}

export interface DescribeOptions extends ItOptions {
  /** Lets its tests run side by side. */
  parallel?: boolean;
}

/** Ends a test that takes it. With an error, the test fails. */
export interface Done {
  (error?: unknown): void;
  fail(error?: unknown): void;
}

/** Mocha's `this`. What a hook stores on it, the tests of its suite can read. */
export interface TestContext {
  [key: string]: unknown;
  timeout(ms: number): void;
  retries(count: number): void;
  slow(ms: number): void;
  skip(): never;
}

export type TestBody = (this: TestContext, done: Done) => unknown;
export type SuiteBody = (this: TestContext) => void;

/** One test or suite for each row. An array row is spread; `%s` and `$name` fill in the title. */
export interface Each {
  <Row extends readonly unknown[] | [unknown]>(
    rows: readonly Row[],
  ): (title: string, body: (...row: [...Row]) => unknown, timeout?: number) => void;
  <Row>(
    rows: readonly Row[],
  ): (title: string, body: (row: Row, done: Done) => unknown, timeout?: number) => void;
  <Row = Record<string, unknown>>(
    table: TemplateStringsArray,
    ...cells: unknown[]
  ): (title: string, body: (row: Row, done: Done) => unknown, timeout?: number) => void;
}

export interface It {
  /** With no body, it is still to do. */
  (title: string, body?: TestBody, timeout?: number): void;
  (title: string, options: ItOptions, body: TestBody, timeout?: number): void;
  readonly only: It;
  readonly skip: It;
  /** Skipped, as known to be broken. */
  readonly fixme: It;
  /** Passes only if it fails. */
  readonly fails: It;
  readonly each: Each;
  skipIf(condition: unknown): It;
  todo(title: string): void;
}

export interface Describe {
  (title: string, body: SuiteBody): void;
  (title: string, options: DescribeOptions, body: SuiteBody): void;
  readonly only: Describe;
  readonly skip: Describe;
  readonly each: Each;
  skipIf(condition: unknown): Describe;
}

export interface HookFunction {
  (body: TestBody, timeout?: number): void;
  (title: string, body: TestBody, timeout?: number): void;
}
