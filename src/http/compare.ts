import { stripVTControlCharacters } from 'node:util';
import type { MatcherContext } from 'expect';

/**
 * Jest's equality and diff, loaded on first use. They are reached as a custom matcher reaches them,
 * because calling `expect()` would count towards a test's `expect.assertions`.
 */
function jestTools(): MatcherContext {
  const { AsymmetricMatcher } = require('expect') as typeof import('expect');
  class Tools extends AsymmetricMatcher<undefined> {
    readonly context = this.getMatcherContext();

    asymmetricMatch(): boolean {
      return false;
    }

    override toString(): string {
      return 'Tools';
    }
  }
  return new Tools(undefined).context;
}

/** Undefined if they are equal as with `toEqual`, or if `expected` is a RegExp that matches. */
export function difference(received: unknown, expected: unknown): string | undefined {
  if (received === expected) return undefined;
  const isText = typeof received === 'string';
  if (isText && expected instanceof RegExp && received.search(expected) !== -1) return undefined;
  const { equals, utils, customTesters } = jestTools();
  if (equals(received, expected, [...customTesters, utils.iterableEquality])) return undefined;
  const diff = utils.printDiffOrStringify(expected, received, 'Expected', 'Received', false);
  // Colours inside a credential would keep it from being masked.
  return stripVTControlCharacters(diff);
}

/** Whether it describes text: a string, a RegExp, or a matcher such as `expect.stringContaining`. */
export function describesText(expected: unknown): boolean {
  if (typeof expected === 'string' || expected instanceof RegExp) return true;
  const matcher = expected as { getExpectedType?: unknown } | null | undefined;
  const { getExpectedType } = matcher ?? {};
  return typeof getExpectedType === 'function' && getExpectedType.call(matcher) === 'string';
}
