import type { ErrorClass } from '../engine/plan';
import * as rules from '../support/rules';

type Names = string | readonly string[];
type Rows = Iterable<unknown> | AsyncIterable<unknown>;

/** `true`, a reason, or a function that is asked for either just before the start. */
export type Skip =
  boolean | string | (() => boolean | string | undefined | Promise<boolean | string | undefined>);

/** Rows, a function that gives them, the name of a `@DataProvider` method, or a CSV or JSON file. */
export type DataSource =
  readonly unknown[] | (() => Rows | Promise<Rows>) | string | { file: string };

export interface TimeLimit {
  /** In ms. 0 means none. */
  timeout?: number;
  /** TestNG's spelling of `timeout`. */
  timeOut?: number;
}

export interface HookOptions extends TimeLimit {
  /** As in TestNG. It changes nothing, since hooks here always run. */
  alwaysRun?: true;
}

/** What a test and a whole class can both say. */
export interface SharedOptions extends TimeLimit {
  /** The title in reports. Its `@words` are tags. */
  description?: string;
  tags?: Names;
  /** TestNG's name for `tags`. */
  groups?: Names;
  enabled?: boolean;
  skip?: Skip;
  only?: boolean;
  /** Triples the timeout. */
  slow?: boolean;
  retries?: number;
}

export interface TestOptions extends SharedOptions {
  /** Lower runs first. Default: 0. */
  priority?: number;
  /** Methods of this class, or `Class.method`, that must pass first. */
  dependsOnMethods?: Names;
  /** Tags whose tests, in any class, must pass first. */
  dependsOnGroups?: Names;
  /** Run after the prerequisites even if they did not pass. */
  alwaysRun?: boolean;
  /** Each row is a test. An array row is spread as the arguments; any other is the one argument. */
  dataProvider?: DataSource;
  /** How many times it runs. */
  invocationCount?: number;
  /** It passes only if it throws one of these. */
  expectedExceptions?: ErrorClass | readonly ErrorClass[];
  /** It passes only if it fails. */
  fails?: boolean;
}

export interface ClassOptions extends SharedOptions {
  /** Lets its methods run side by side, each on its own copy of the instance. */
  parallel?: boolean;
  /** It is not run on its own. Needed only in compiled JavaScript, where `abstract` is erased. */
  abstract?: boolean;
}

export interface DataProviderOptions {
  /** What tests call it. Default: the method's name. */
  name?: string;
}

const aDataFile: rules.Rule = {
  expected: '{ file }',
  accepts: (value) => typeof (value as { file?: unknown } | null)?.file === 'string',
};

const anErrorClass: rules.Rule = {
  expected: 'an error class',
  accepts: (value) => typeof value === 'function' && value.prototype !== undefined,
};

/**
 * With `timeOut` as `timeout`, so that either spelling overrides an inherited one.
 * @internal
 */
export function withOneSpelling<Options extends TimeLimit>(options: Options): Options {
  const timeout = options.timeout ?? options.timeOut;
  return timeout === undefined ? options : { ...options, timeout };
}

const TIME_RULES: rules.Rules<TimeLimit> = { timeout: rules.aDuration, timeOut: rules.aDuration };

/** @internal */
export const HOOK_RULES: rules.Rules<HookOptions> = {
  ...TIME_RULES,
  alwaysRun: { expected: 'true, since hooks always run', accepts: (value) => value === true },
};

const SHARED_RULES: rules.Rules<SharedOptions> = {
  ...TIME_RULES,
  description: rules.aString,
  tags: rules.aStringOrStrings,
  groups: rules.aStringOrStrings,
  enabled: rules.aBoolean,
  skip: rules.either(rules.aBoolean, rules.aString, rules.aFunction),
  only: rules.aBoolean,
  slow: rules.aBoolean,
  retries: rules.aWholeNumber(0),
};

/** @internal */
export const TEST_RULES: rules.Rules<TestOptions> = {
  ...SHARED_RULES,
  priority: rules.aNumber,
  dependsOnMethods: rules.aStringOrStrings,
  dependsOnGroups: rules.aStringOrStrings,
  alwaysRun: rules.aBoolean,
  dataProvider: rules.either(
    { expected: 'rows', accepts: Array.isArray },
    rules.aFunction,
    rules.aString,
    aDataFile,
  ),
  invocationCount: rules.aWholeNumber(1),
  expectedExceptions: rules.either(anErrorClass, rules.aListOf(anErrorClass)),
  fails: rules.aBoolean,
};

/** @internal */
export const CLASS_RULES: rules.Rules<ClassOptions> = {
  ...SHARED_RULES,
  parallel: rules.aBoolean,
  abstract: rules.aBoolean,
};

/** @internal */
export const DATA_PROVIDER_RULES: rules.Rules<DataProviderOptions> = { name: rules.aString };
