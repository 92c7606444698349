import { types } from 'node:util';
import type { Group, Inheritable, Test } from '../engine/plan';
import * as rules from '../support/rules';
import { callBody, contextFor } from './body';
import { currentSuite, declareIn, Suite } from './registry';
import type * as Api from './types';

/** What `.only`, `.skip` and their kin have said so far. */
interface Marks extends Pick<Test, 'only' | 'skip' | 'expectedFailure'> {
  /** For a row of `.each`: what its id is made of, since its title may hold a secret. */
  rowName?: string;
}

type Declare = (marks: Marks, title: unknown, ...rest: unknown[]) => unknown;

/** A generator's code would never run, and so never fail. */
const aBody: rules.Rule = {
  expected: 'a plain or async function',
  accepts: (value) => typeof value === 'function' && !types.isGeneratorFunction(value),
};

const aTitle = rules.either(rules.aString, rules.aNumber);

const anAnnotation: rules.Rule = {
  expected: '{ type, description }',
  accepts: (value) => typeof (value as { type?: unknown } | null)?.type === 'string',
};

const IT_RULES: rules.Rules<Api.ItOptions> = {
  tags: rules.aStringOrStrings,
  timeout: rules.aDuration,
  slow: rules.aBoolean,
  retries: rules.aWholeNumber(0),
  annotations: rules.either(anAnnotation, rules.aListOf(anAnnotation)),
};

const DESCRIBE_RULES: rules.Rules<Api.DescribeOptions> = { ...IT_RULES, parallel: rules.aBoolean };

/** Reads `[options], body, [timeout]`, and also options after the body, as Vitest has them. */
function readArguments(
  where: string,
  rest: unknown[],
  known: rules.Rules<Api.ItOptions>,
): { settings: Inheritable & { parallel?: boolean }; body: unknown } {
  // By far the most common form, and a large project has it thousands of times.
  if (rest.length === 1 && aBody.accepts(rest[0])) return { body: rest[0], settings: {} };
  const hasOptionsFirst = rules.anObject.accepts(rest[0]);
  const [body, last] = hasOptionsFirst ? rest.slice(1) : rest;
  const trailing = typeof last === 'object' ? last : { timeout: last };
  const given = rules.firstSet(trailing ?? {}, hasOptionsFirst ? (rest[0] as object) : {});
  const {
    tags = [],
    annotations = [],
    ...others
  } = rules.checkOptions(given, known, `of ${where}`);
  if (body !== undefined) rules.checkValue(body, aBody, `The body of ${where}`);
  return { body, settings: { ...others, tags: [tags].flat(), annotations: [annotations].flat() } };
}

function titleOf(given: unknown, caller: string): string {
  if (typeof given === 'function' && given.name) return given.name;
  rules.checkValue(given, aTitle, `The title of ${caller}()`);
  return String(given);
}

/** Mocha lets settings follow a declaration: `it(…).timeout(500)`. */
class Setters {
  constructor(private readonly node: Inheritable) {}

  timeout(ms: number): this {
    this.node.timeout = ms;
    return this;
  }

  retries(count: number): this {
    this.node.retries = count;
    return this;
  }

  /** In Mocha this only colours the duration. */
  slow(): this {
    return this;
  }
}

const declareTest: Declare = ({ rowName, only, skip, expectedFailure }, given, ...rest) => {
  const suite = currentSuite('it');
  const title = titleOf(given, 'it');
  const { settings, body } = readArguments(`it("${title}")`, rest, IT_RULES);
  const test: Test = {
    kind: 'test',
    id: suite.idFor(rowName ?? title),
    title,
    titleHoldsData: rowName !== undefined,
    only,
    skip: skip ?? (body ? undefined : 'To do'),
    expectedFailure,
    run: (attempt) => callBody(body as Api.TestBody, contextFor(suite, test, attempt)),
  };
  suite.group.children.push(Object.assign(test, settings));
  return new Setters(test);
};

const declareSuite: Declare = ({ rowName, only, skip }, given, ...rest) => {
  const parent = currentSuite('describe');
  const title = titleOf(given, 'describe');
  const where = `describe("${title}")`;
  const { settings, body } = readArguments(where, rest, DESCRIBE_RULES);
  const id = parent.idFor(rowName ?? title);
  const group: Group = { kind: 'group', id, title, children: [], only, skip, ...settings };
  const suite = new Suite(group, parent);
  parent.group.children.push(group);
  const declare = body as ((this: Api.TestContext) => unknown) | undefined;
  const returned = declareIn(suite, () => declare?.call(contextFor(suite, group)));
  if (returned instanceof Promise) {
    throw new Error(
      `The body of ${where} is async, so tests after an await would be lost. Remove "async", and ` +
        'move the waiting into beforeAll().',
    );
  }
  return new Setters(group);
};

/** A declaring function, with the properties that lead to its marked forms. */
function marked(declare: Declare, marks: Marks): unknown {
  const withMarks = (more: Marks): unknown => marked(declare, { ...marks, ...more });
  const forms: Record<string, () => unknown> = {
    only: () => withMarks({ only: true }),
    skip: () => withMarks({ skip: 'Marked with .skip' }),
    skipIf: () => (condition: unknown) => {
      const holds: unknown =
        typeof condition === 'function' ? (condition as () => unknown)() : condition;
      if (holds instanceof Promise)
        throw new Error('skipIf() cannot wait for a promise. Use testInfo().skip().');
      return withMarks(holds ? { skip: 'Its skipIf condition holds' } : {});
    },
    each: () => eachOf(declare, marks),
    ...(declare === declareTest && {
      fixme: () => withMarks({ skip: 'Marked with .fixme' }),
      fails: () => withMarks({ expectedFailure: true }),
      todo: () => withMarks({ skip: 'To do' }),
      // Jest's names. Its concurrent tests are just as right in sequence.
      failing: () => withMarks({ expectedFailure: true }),
      concurrent: () => withMarks({}),
    }),
  };
  const call = (title: unknown, ...rest: unknown[]): unknown => declare(marks, title, ...rest);
  for (const [name, get] of Object.entries(forms)) Object.defineProperty(call, name, { get });
  return call;
}

function eachOf(declare: Declare, marks: Marks): unknown {
  return (...table: unknown[]) =>
    (template: string, ...rest: unknown[]): void => {
      const { bind } = require('jest-each') as { bind: JestEach };
      const options = rules.anObject.accepts(rest[0]) ? [rest.shift()] : [];
      let row = 0;
      const declareRow = (title: string, ...others: unknown[]): unknown =>
        declare({ ...marks, rowName: `${template}[${++row}]` }, title, ...options, ...others);
      bind(declareRow, declare === declareTest)(...table)(template, ...rest);
    };
}

type JestEach = (
  declare: (title: string, ...rest: unknown[]) => unknown,
  takesDone: boolean,
) => (...table: unknown[]) => (title: string, ...rest: unknown[]) => void;

function hookFunction(
  kind: 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach',
): Api.HookFunction {
  return (...args: unknown[]) => {
    const suite = currentSuite(kind);
    const title = typeof args[0] === 'string' ? `${kind} ${String(args.shift())}` : kind;
    const [body, timeout] = args as [Api.TestBody, number | undefined];
    rules.checkValue(body, aBody, `The body of ${kind}()`);
    rules.checkValue(timeout ?? 0, rules.aDuration, `The timeout of ${kind}()`);
    (suite.group[kind] ??= []).push({
      title,
      timeout,
      run: (attempt) => callBody(body, contextFor(suite, suite.group, attempt)),
    });
  };
}

export const describe = marked(declareSuite, {}) as Api.Describe;
export const it = marked(declareTest, {}) as Api.It;
export const beforeAll = hookFunction('beforeAll');
export const afterAll = hookFunction('afterAll');
export const beforeEach = hookFunction('beforeEach');
export const afterEach = hookFunction('afterEach');
