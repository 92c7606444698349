// Kept from before any test file loads, so that a test's fake timers cannot stall the engine.
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import type { Attempt } from './attempt';
import { TimeoutError } from './errors';
import type { StepKind } from './results';
import { currentStep, runInScope, type OpenStep, type Scope, type TrackedCall } from './scope';

const MAX_TIMER = 2 ** 31 - 1;

export interface PhaseSetup {
  /** Names it in a timeout's message. */
  title: string;
  /** 0 means none. */
  timeout: number;
  /** The step that its own steps go under. */
  step?: OpenStep;
}

/** One hook or test body: its code, and every call that the code starts, awaited or not. */
export class Phase implements Scope {
  isOpen = true;
  cutShortBy: Error | undefined;
  deadline = Infinity;
  readonly unfinished = new Set<TrackedCall>();

  private readonly failedCalls: { call: TrackedCall; error: unknown }[] = [];
  private readonly thrown: unknown[] = [];
  private timer: NodeJS.Timeout | undefined;
  private finish: () => void = () => {};
  private stopWaitingForCode: () => void = () => {};

  constructor(
    readonly attempt: Attempt,
    readonly setup: PhaseSetup,
  ) {}

  get refusal(): Error | undefined {
    const { test, isTest } = this.attempt.setup;
    if (this.cutShortBy) {
      return new Error(`This call comes too late. ${this.cutShortBy.message}`);
    }
    if (isTest && this.attempt.hasEnded) {
      return new Error(
        `This call comes too late: the test "${test.title}" has ended. Is an await missing?`,
      );
    }
    return undefined;
  }

  get unheardFailure(): { error: unknown } | undefined {
    return this.failedCalls.find(({ call }) => !call.isAwaited);
  }

  track(call: TrackedCall): void {
    this.unfinished.add(call);
    call.outcome.then(
      () => this.unfinished.delete(call),
      (error: unknown) => {
        this.unfinished.delete(call);
        this.failedCalls.push({ call, error });
      },
    );
  }

  prepareStep(title: string, kind: StepKind): () => OpenStep {
    const parent = currentStep();
    return () => this.attempt.startStep(title, kind, parent);
  }

  /** Runs `work` and resolves to everything that went wrong, earliest first. Never rejects. */
  async run(work: () => unknown): Promise<unknown[]> {
    const { step } = this.setup;
    this.setTimeLimit(this.setup.timeout);
    await new Promise<void>((resolve) => {
      this.finish = resolve;
      void runInScope({ scope: this, parent: step?.result }, () => this.complete(work)).then(
        resolve,
      );
    });
    clearTimeout(this.timer);
    // Synchronous code can overrun without ever letting the timer fire.
    if (performance.now() > this.deadline) this.timeOut();
    this.isOpen = false;
    const unheard = this.failedCalls.filter(({ call }) => !call.isAwaited);
    return [...new Set([...unheard.map(({ error }) => error), ...this.thrown])];
  }

  setTimeLimit(timeout: number): void {
    if (!this.isOpen) return;
    clearTimeout(this.timer);
    this.setup.timeout = timeout;
    this.deadline = timeout > 0 ? performance.now() + timeout : Infinity;
    if (timeout > 0) this.timer = setTimeout(() => this.timeOut(), Math.min(timeout, MAX_TIMER));
  }

  /** Ends it now. Its code cannot be stopped, so from here on its calls are refused. */
  cutShort(reason: Error): void {
    if (!this.isOpen || this.cutShortBy) return;
    this.cutShortBy = reason;
    this.thrown.push(reason);
    this.attempt.abort(reason);
    this.attempt.failOpenSteps();
    for (const call of this.unfinished) call.cancel(reason);
    this.finish();
  }

  crash(error: unknown): void {
    // It has failed already, and what its abandoned code does next is only an echo of that.
    if (this.cutShortBy) return;
    if (!this.isOpen) return this.attempt.fail(error);
    this.thrown.push(error);
    this.stopWaitingForCode();
  }

  private timeOut(): void {
    const { title, timeout } = this.setup;
    const calls = [...this.unfinished];
    const call = calls.find(({ isGrouping }) => !isGrouping) ?? calls[0];
    const error = new TimeoutError(
      `${title} timed out after ${timeout} ms. If it needs longer, raise its timeout.`,
    );
    this.cutShort(call?.explainTimeout(error) ?? error);
  }

  private async complete(work: () => unknown): Promise<void> {
    await new Promise<void>((resolve) => {
      this.stopWaitingForCode = resolve;
      const running = (async () => await work())();
      void running
        .catch((error: unknown) => {
          if (this.isOpen && !this.cutShortBy) this.thrown.push(error);
        })
        .then(() => resolve());
    });
    // Each turn of the event loop lets helpers that nobody awaits make their next call, and lets
    // Node report their rejections while this phase can still own them.
    do {
      await this.nextOutcome();
      await new Promise((resolve) => setImmediate(resolve));
    } while (this.unfinished.size > 0 && this.isOpen);
  }

  private async nextOutcome(): Promise<void> {
    const calls = [...this.unfinished];
    const failure = this.unheardFailure?.error ?? this.thrown[0];
    if (failure !== undefined) {
      for (const call of calls) if (call.onlyWaits) call.cancel(failure);
    }
    if (calls.length > 0) await Promise.race(calls.map((call) => call.outcome)).catch(() => {});
  }
}
