import type { Condition } from '../injected/protocol';
import { MATCH_RULES } from './arguments';
import { CompleteError, type CallSpec } from './driver';
import { askUntilDone, type Path } from './locate';
import { Expired, type Operation } from './operation';
import type { Target } from './target';
import type { MatchOptions } from './types';
import { callAgent } from './world-calls';

export class AssertionError extends CompleteError {
  override name = 'AssertionError';
}

/** One assertion, apart from what it is asked of. */
export interface Check {
  /** How the call reads, such as `hasText "Hi"`. */
  title: string;
  /** What is wanted, in words that can follow "not". */
  expected: string;
  options: MatchOptions | undefined;
  /** What `options` may hold, if not just a timeout and `exact`. */
  rules?: CallSpec['rules'];
  /** Resolves when it holds. On a timeout, the reason is what was last seen. */
  wait(op: Operation, path: Path, not: boolean): Promise<void>;
}

export interface ChainState {
  target: Target;
  isSoft: boolean;
  not: boolean;
  previous?: Promise<void>;
}

/** Queues a check as the next link of a chain. Awaiting the last link awaits them all. */
export function runCheck(
  { target, isSoft, not, previous }: ChainState,
  check: Check,
): Promise<void> {
  // The earlier link's failure becomes this one's.
  const earlier = previous?.then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  const spec = {
    title: isSoft ? 'verifyThat' : 'assertThat',
    detail: `${not ? 'not ' : ''}${check.title}`,
    kind: 'assertion' as const,
    options: check.options,
    rules: check.rules ?? MATCH_RULES,
  };
  return target.perform(spec, async (op, path) => {
    const { call } = op.setup;
    const failure = await earlier;
    if (failure) return call.cancel(failure.error);
    try {
      await check.wait(op, path, not);
    } catch (error) {
      if (isSoft && error instanceof AssertionError) return call.miss(error);
      if (!(error instanceof Expired)) throw error;
      const lines = [
        `${call.title}: still not so after ${error.timeout} ms.\n`,
        ...(target.description ? [`Locator:  ${target.description}`] : []),
        `Expected: ${not ? 'not ' : ''}${check.expected}`,
        `Received: ${error.reason}`,
      ];
      const miss = new AssertionError(lines.join('\n'));
      if (!isSoft) throw miss;
      await call.miss(miss);
    }
  });
}

/** Waits in the page until the condition holds or, with `not`, no longer does. */
export async function waitForCondition(
  op: Operation,
  { frames, query }: Path,
  condition: Condition,
  not: boolean,
): Promise<void> {
  if (
    condition.on === 'anyVisible' ||
    (condition.on === 'element' && condition.probe.read === 'visible')
  ) {
    op.frameNeed = 'visible';
  }
  const passesWithoutFrame = holdsOfNothing(condition) === !not;
  await askUntilDone(
    op,
    frames,
    (world, wait) => callAgent(op, world, 'expect', wait, query, condition, not),
    passesWithoutFrame ? { value: null } : undefined,
  );
}

/** Undefined for a condition that needs an element. */
function holdsOfNothing(condition: Condition): boolean | undefined {
  if (condition.on === 'count') return condition.expected === 0;
  if (condition.on === 'anyVisible' || condition.on === 'anyAttached') return false;
  if (condition.on === 'element' && condition.probe.read === 'visible') return !condition.expected;
  return undefined;
}

/** Gives a promise the methods of `next`, so that a chain can be awaited or continued. */
export function chain<Assertions extends object>(
  promise: Promise<void>,
  next: Assertions,
): Assertions & Promise<void> {
  const prototype = Object.getPrototypeOf(next) as object;
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (name === 'constructor') continue;
    const get = (): unknown => {
      const member: unknown = Reflect.get(next, name);
      return typeof member === 'function' ? member.bind(next) : member;
    };
    void Object.defineProperty(promise, name, { get });
  }
  return promise as Assertions & Promise<void>;
}
