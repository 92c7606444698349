import type { Shard } from '../engine/results';
import * as rules from '../support/rules';

/** Says what is wrong with the value at a place such as `tests[2].id`, if anything is. */
type Check = (value: unknown, place: string) => string | undefined;

function following(rule: rules.Rule): Check {
  return (value, place) => {
    if (rule.accepts(value)) return undefined;
    if (value === undefined) return `${place} is missing`;
    return `${place} must be ${rule.expected}, but it is ${rules.show(value)}`;
  };
}

function optional(check: Check): Check {
  return (value, place) => (value === undefined ? undefined : check(value, place));
}

function listOf(check: Check): Check {
  return (value, place) => {
    if (!Array.isArray(value)) return aList(value, place);
    return value.map((item, index) => check(item, `${place}[${index}]`)).find(Boolean);
  };
}

/** Other keys are let through: a later release may add some without raising the version. */
function objectWith(fields: Record<string, Check>): Check {
  return (value, place) => {
    if (!rules.anObject.accepts(value)) return following(rules.anObject)(value, place);
    return Object.entries(fields)
      .map(([key, check]) =>
        check(Reflect.get(value as object, key), place ? `${place}.${key}` : key),
      )
      .find(Boolean);
  };
}

const aList = following({ expected: 'a list', accepts: Array.isArray });
const text = following(rules.aString);
const number = following(rules.aNumber);
const boolean = following(rules.aBoolean);
const duration = following(rules.aDuration);
const status = following(rules.oneOf('passed', 'failed', 'skipped'));
const date = following({
  expected: 'an ISO date and time',
  accepts: (value) => typeof value === 'string' && !Number.isNaN(Date.parse(value)),
});

const step: Check = objectWith({
  title: text,
  kind: text,
  status,
  start: number,
  duration: number,
  steps: listOf((value, place) => step(value, place)),
  picture: optional(text),
});

const error = objectWith({
  name: text,
  message: text,
  stack: optional(text),
  location: optional(objectWith({ file: text, line: number, column: number })),
  codeFrame: optional(text),
});

const evidence = objectWith({
  url: text,
  screenshot: optional(text),
  consoleErrors: listOf(text),
  failedRequests: listOf(text),
});

const ATTEMPT_FIELDS = {
  status,
  duration,
  errors: listOf(error),
  steps: listOf(step),
  output: text,
  attachments: listOf(objectWith({ name: text, contentType: text, body: text })),
  evidence: listOf(evidence),
};

const test = objectWith({
  id: text,
  title: text,
  name: optional(text),
  suite: text,
  file: text,
  tags: listOf(text),
  ...ATTEMPT_FIELDS,
  flaky: boolean,
  skipReason: optional(text),
  annotations: listOf(objectWith({ type: text })),
  earlierAttempts: listOf(objectWith(ATTEMPT_FIELDS)),
});

const count = following(rules.aWholeNumber(1));
const shardFields = objectWith({ index: count, total: count, fingerprint: text });
const indexInRange = following({
  expected: 'a shard whose index is at most its total',
  accepts: (value) => (value as Shard).index <= (value as Shard).total,
});

/** A field that is added to version 1 must be optional here, or older files would not open. */
const run = objectWith({
  duration,
  startedAt: date,
  interrupted: boolean,
  warnings: listOf(text),
  tests: listOf(test),
  shard: optional((value, place) => shardFields(value, place) ?? indexInRange(value, place)),
});

/** The first thing in a results.json that a reporter could not rely on. */
export function findFault(content: unknown): string | undefined {
  return run(content, '');
}
