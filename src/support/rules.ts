import { inspect } from 'node:util';
import { suggest } from './nearest';
import { UsageError } from './usage-error';

/** What a setting accepts, in code and in words. */
export interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
  /** A wrong value is not quoted, since it may hold a password. */
  isSecret?: boolean;
}

/** One rule for each key, so that a key cannot be added to a type and forgotten here. */
export type Rules<Options> = { [Key in keyof Required<Options>]: Rule };

export const aBoolean: Rule = {
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
};

export const aString: Rule = {
  expected: 'a string',
  accepts: (value) => typeof value === 'string',
};

export const aFunction: Rule = {
  expected: 'a function',
  accepts: (value) => typeof value === 'function',
};

export const aNumber: Rule = { expected: 'a number', accepts: Number.isFinite };

export const aDuration: Rule = {
  expected: 'a number of milliseconds, 0 or more',
  accepts: (value) => typeof value === 'number' && value >= 0,
};

export const anObject: Rule = {
  expected: 'an object',
  accepts: (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
};

export function aWholeNumber(from: number): Rule {
  return {
    expected: `a whole number, ${from} or more`,
    accepts: (value) => Number.isInteger(value) && (value as number) >= from,
  };
}

export function oneOf(...choices: string[]): Rule {
  return {
    expected: choices.map((choice) => `'${choice}'`).join(' or '),
    accepts: (value) => choices.includes(value as string),
  };
}

export function aListOf(item: Rule): Rule {
  return {
    expected: `a list in which each item is ${item.expected}`,
    accepts: (value) => Array.isArray(value) && value.every((entry) => item.accepts(entry)),
  };
}

export function aRecord(required: Record<string, Rule>, optional: Record<string, Rule> = {}): Rule {
  const all = { ...required, ...optional };
  const fields = Object.entries(all).map(
    ([key, rule]) => `${key}${key in optional ? '?' : ''}: ${rule.expected}`,
  );
  return {
    expected: `{ ${fields.join('; ')} }`,
    accepts: (value) => {
      if (!anObject.accepts(value)) return false;
      const given = value as Record<string, unknown>;
      const isRight = (key: string): boolean =>
        given[key] === undefined ? key in optional : (all[key]?.accepts(given[key]) ?? false);
      return Object.keys({ ...required, ...given }).every(isRight);
    },
  };
}

export function either(...rules: Rule[]): Rule {
  return {
    expected: rules.map((rule) => rule.expected).join(', or '),
    accepts: (value) => rules.some((rule) => rule.accepts(value)),
  };
}

export const aStringOrStrings: Rule = {
  ...either(aString, aListOf(aString)),
  expected: 'a string or a list of strings',
};

export function show(value: unknown): string {
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  return inspect(value, {
    depth: 1,
    maxStringLength: 80,
    maxArrayLength: 5,
    breakLength: Infinity,
  });
}

/** Throws unless `value` follows the rule. `subject` starts the sentence. */
export function checkValue(value: unknown, rule: Rule, subject: string): void {
  if (!rule.accepts(value)) {
    const found = rule.isSecret ? '' : `, but it is ${show(value)}`;
    throw new UsageError(`${subject} must be ${rule.expected}${found}.`);
  }
}

/** Throws on an unknown key or a wrong value. `where` ends the phrase `the option "x" …`. */
export function checkOptions<Options>(
  options: unknown,
  rules: Rules<Options>,
  where: string,
): Options {
  checkValue(options, anObject, `The options ${where}`);
  for (const [key, value] of Object.entries(options as object)) {
    if (!Object.hasOwn(rules, key)) {
      throw new UsageError(`Unknown option "${key}" ${where}. ${suggest(key, Object.keys(rules))}`);
    }
    if (value !== undefined) {
      checkValue(value, rules[key as keyof Options], `The option "${key}" ${where}`);
    }
  }
  return options as Options;
}

/** Merges options key by key. The first source that sets a key wins. */
export function firstSet<Options extends object>(...sources: (Options | undefined)[]): Options {
  const entries = sources.toReversed().flatMap((source) => Object.entries(source ?? {}));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Options;
}
