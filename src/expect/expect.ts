import type { Expect } from 'expect';
import { callTitleOf, startCall } from '../engine/call';
import { currentScope } from '../engine/scope';
import { countAssertion, requireAssertions } from './assertion-count';
import { notOffered } from './mocks';

type Matchers = Record<string, unknown>;
type Matcher = (...args: unknown[]) => unknown;

let loaded: Expect | undefined;

/** Jest's package is loaded on first use: many browser tests never need it. */
function jestExpect(): Expect {
  loaded ??= (require('expect') as typeof import('expect')).expect;
  return loaded;
}

/** A promise is truthy and defined, so a matcher would pass whatever the browser answers. */
function refuseUnawaited(value: unknown, mayBeAPromise: boolean): void {
  const title = callTitleOf(value);
  const isOfHelper = value instanceof Promise && !mayBeAPromise && isCallUnderWay();
  if (title === undefined && !isOfHelper) return;
  const given = title === undefined ? 'a promise' : `the promise of "${title}"`;
  throw new Error(
    `await is missing: expect() was given ${given}, not its result. Put await before the call.`,
  );
}

/** An async method of a page object has made its call by now. A unit test may mean its promise. */
function isCallUnderWay(): boolean {
  return [...(currentScope()?.unfinished ?? [])].some((call) => call.isRemote);
}

function guard(matchers: Matchers, actual: unknown, isAsync: boolean): Matchers {
  return new Proxy(matchers, {
    get(target, name: string): unknown {
      const member = target[name];
      if (name === 'not') return guard(member as Matchers, actual, isAsync);
      if (name === 'resolves' || name === 'rejects') return guard(member as Matchers, actual, true);
      if (member === undefined && /^to\w*Snapshot$/.test(String(name)))
        return () => notOffered(`${name}()`);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]): unknown => {
        const comparesPromises = actual instanceof Promise && args[0] instanceof Promise;
        const isAboutPromises =
          comparesPromises || /^to(BeInstanceOf|Have\w*(Called|Returned))/.test(name);
        for (const value of isAsync ? args : [actual, ...args])
          refuseUnawaited(value, isAboutPromises);
        countAssertion();
        const result = (member as Matcher)(...args);
        if (!(result instanceof Promise) || !currentScope()?.isOpen) return result;
        // An asynchronous check fails its test even if nobody awaits it.
        result.catch(() => {});
        return startCall({ title: `expect(…).${name}` }, () => result);
      };
    },
  });
}

/** Jest's `expect`, which also notices a forgotten `await`. */
export const expect = new Proxy(
  (actual: unknown, ...rest: unknown[]): Matchers =>
    guard((jestExpect() as Matcher)(actual, ...rest) as Matchers, actual, false),
  {
    get: (_function, name): unknown =>
      name === 'assertions' || name === 'hasAssertions'
        ? requireAssertions
        : Reflect.get(jestExpect(), name),
  },
) as unknown as Expect;
