import type { Attempt } from '../engine/attempt';
import { isError, SkipSignal } from '../engine/errors';
import type { Inheritable } from '../engine/plan';
import { currentScope } from '../engine/scope';
import { show } from '../support/rules';
import type { Suite } from './registry';
import type { Done, TestBody, TestContext } from './types';

const SKIPPED = 'It called this.skip()';

/** Mocha's `this`. While something runs, `timeout` changes that run; before, it changes `node`. */
export function contextFor(suite: Suite, node: Inheritable, attempt?: Attempt): TestContext {
  return new Proxy(suite.shared as TestContext, {
    get: (shared, key): unknown =>
      key in shared ? Reflect.get(shared, key) : builtIn(key, node, attempt),
  });
}

function builtIn(key: string | symbol, node: Inheritable, attempt: Attempt | undefined): unknown {
  switch (key) {
    case 'timeout':
      return (ms: number) => (attempt ? currentScope()?.setTimeLimit(ms) : (node.timeout = ms));
    case 'retries':
      return (count: number) => (node.retries = count);
    case 'slow':
      // In Mocha this only colours the duration.
      return () => {};
    case 'skip':
      return () => {
        if (attempt) throw new SkipSignal(SKIPPED);
        node.skip = SKIPPED;
      };
    case 'test':
    case 'currentTest':
      return attempt && describeForMocha(attempt);
    default:
      return undefined;
  }
}

function describeForMocha({ setup, status }: Attempt): object {
  const { title, suite } = setup.test;
  return {
    title,
    state: status,
    fullTitle: () => `${suite.replaceAll(' › ', ' ')} ${title}`.trim(),
  };
}

/** Calls a test's or hook's function, which may be sync, async, or take `done`. */
export function callBody(body: TestBody, context: TestContext): unknown {
  if (body.length === 0) return (body as () => unknown).call(context);
  const scope = currentScope();
  return new Promise<void>((resolve, reject) => {
    let isDone = false;
    const finish = (error?: unknown): void => {
      if (isDone) return scope?.crash(error ?? new Error('done() was called more than once.'));
      isDone = true;
      if (!error) resolve();
      else reject(isError(error) ? error : new Error(`done() was given ${show(error)}.`));
    };
    const done: Done = Object.assign(finish, {
      fail: (error?: unknown) => finish(error ?? new Error('done.fail() was called.')),
    });
    // Not a rejection of this promise, which `done` may have resolved already.
    (async () => await body.call(context, done))().catch((error: unknown) => scope?.crash(error));
  });
}
