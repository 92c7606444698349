import type { Call } from '../engine/call';
import { nextTurn } from '../support/timers';

/** Runs calls in the order in which they were made, whether or not they are awaited. */
export class CallQueue {
  private tail: Promise<void> = Promise.resolve();
  private readonly waiting = new Set<Call<unknown>>();
  private readonly unfinished = new Set<Promise<void>>();

  /** `work` settles the call, and never rejects. It may let the next one start early. */
  add(call: Call<unknown>, work: (letOthersRun: () => void) => Promise<void>): void {
    const turn = this.tail;
    let letOthersRun = (): void => {};
    this.tail = new Promise((resolve) => (letOthersRun = resolve));
    this.waiting.add(call);
    const finished = (async () => {
      await turn;
      this.waiting.delete(call);
      if (!call.isSettled) {
        void work(letOthersRun);
        await call.outcome.catch((error: unknown) => this.cancelBehind(call, error));
      }
      letOthersRun();
    })();
    this.unfinished.add(finished);
    void finished.then(() => this.unfinished.delete(finished));
  }

  /** Resolves when every call made so far has ended. */
  async drained(): Promise<void> {
    await Promise.all(this.unfinished);
  }

  /** In Java, nothing after a line that throws would have run. */
  private async cancelBehind(failed: Call<unknown>, error: unknown): Promise<void> {
    // An `await` takes a moment to reach its promise.
    await nextTurn();
    if (failed.isAwaited) return;
    for (const call of this.waiting) if (call.scope === failed.scope) call.cancel(error);
  }
}
