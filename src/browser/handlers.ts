import { AsyncLocalStorage } from 'node:async_hooks';
import { runInScope, runOutsideScope, type Scope } from '../engine/scope';
import type { Operation } from './operation';
import { CallQueue } from './queue';

const running = new AsyncLocalStorage<{ owner: Handlers; queue: CallQueue }>();

/** Runs a browser's dialog and route handlers, and finds someone to tell when one fails. */
export class Handlers {
  /** The hook or test that last used the browser. */
  scope: Scope | undefined;
  private unreported: Error | undefined;

  constructor(private readonly operations: ReadonlySet<Operation>) {}

  /** Inside a handler, a queue of its own: the call that waits for it blocks the browser's. */
  get queue(): CallQueue | undefined {
    const current = running.getStore();
    return current?.owner === this ? current.queue : undefined;
  }

  run<Value>(handler: () => Value): Value {
    const run = (): Value => running.run({ owner: this, queue: new CallQueue() }, handler);
    const { scope } = this;
    return scope?.isOpen ? runInScope({ scope }, run) : runOutsideScope(run);
  }

  /** Fails the call that is under way; with none, the test; with no test, the next call. */
  reportProblem(problem: Error): void {
    const operations = [...this.operations];
    const op = operations.find(({ setup }) => !setup.call.onlyWaits) ?? operations[0];
    if (op) op.stop(problem);
    else if (this.scope?.isOpen) this.scope.crash(problem);
    else this.unreported = problem;
  }

  throwUnreported(): void {
    const problem = this.unreported;
    this.unreported = undefined;
    if (problem) throw problem;
  }
}
