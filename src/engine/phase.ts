import type { Attempt } from './attempt';
import { TimeoutError } from './errors';
import type { StepKind } from './results';
import { currentStep, runInScope, type OpenStep, type Scope, type TrackedCall } from './scope';
import { clearTimeout, setImmediate, setTimeout } from './timers';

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
  private readonly pauses = new Set<object>();
  /** When the timer was last started or paused. */
  private timeLeft = Infinity;
  private isDraining = false;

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
  run(work: () => unknown): Promise<unknown[]> {
    this.timeLeft = this.setup.timeout || Infinity;
    this.deadline = performance.now() + this.timeLeft;
    return new Promise((resolve) => {
      this.finish = () => {
        // Synchronous code can overrun without ever letting the timer fire.
        if (performance.now() > this.deadline) this.timeOut();
        clearTimeout(this.timer);
        this.isOpen = false;
        const unheard = this.failedCalls.filter(({ call }) => !call.isAwaited);
        resolve([...new Set([...unheard.map(({ error }) => error), ...this.thrown])]);
      };
      runInScope({ scope: this, parent: this.setup.step?.result }, () => this.start(work));
    });
  }

  setTimeLimit(timeout: number): void {
    this.setup.timeout = timeout;
    this.timeLeft = timeout > 0 ? timeout : Infinity;
    this.restartTimer();
  }

  pauseClock(): () => void {
    const pause = {};
    if (this.pauses.size === 0) this.timeLeft = this.deadline - performance.now();
    this.pauses.add(pause);
    this.restartTimer();
    return () => {
      if (this.pauses.delete(pause)) this.restartTimer();
    };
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

  private restartTimer(): void {
    if (!this.isOpen) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.deadline = this.pauses.size > 0 ? Infinity : performance.now() + this.timeLeft;
    this.startTimer();
  }

  /** Only once there is something to wait for: a timer costs more than many a unit test. */
  private startTimer(): void {
    if (!this.isOpen || this.deadline === Infinity) return;
    const delay = Math.ceil(Math.min(this.deadline - performance.now(), MAX_TIMER));
    this.timer ??= setTimeout(() => this.timeOut(), Math.max(delay, 0));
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

  /** Callbacks rather than `await`: under AsyncLocalStorage each promise costs, and this is hot. */
  private start(work: () => unknown): void {
    const onThrown = (error: unknown): void => {
      if (this.isOpen && !this.cutShortBy) this.thrown.push(error);
      this.stopWaitingForCode();
    };
    try {
      const returned = work() as Partial<PromiseLike<unknown>> | null | undefined;
      if (typeof returned?.then !== 'function') return this.stopWaitingForCode();
      this.startTimer();
      returned.then(() => this.stopWaitingForCode(), onThrown);
    } catch (error) {
      onThrown(error);
    }
  }

  private stopWaitingForCode(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    this.drain();
  }

  /**
   * Finishes once no call is left. Each turn of the event loop lets helpers that nobody awaits
   * make their next call, and lets Node report their rejections while this phase can own them.
   */
  private drain(): void {
    const afterTurn = (): void =>
      void setImmediate(() => {
        if (!this.isOpen) return;
        if (this.unfinished.size > 0) this.drain();
        else this.finish();
      });
    if (this.unfinished.size === 0) return afterTurn();
    this.startTimer();
    const calls = [...this.unfinished];
    const failure = this.unheardFailure?.error ?? this.thrown[0];
    if (failure !== undefined) {
      for (const call of calls) if (call.onlyWaits) call.cancel(failure);
    }
    Promise.race(calls.map((call) => call.outcome)).then(afterTurn, afterTurn);
  }
}
