import { isError } from './errors';
import type { StepKind } from './results';
import { currentScope, type OpenStep, type Scope, type TrackedCall } from './scope';
import { blame, callSite } from './source';

const titles = new WeakMap<object, string>();

/** The title of the call that `value` is the promise of, if it is one. */
export function callTitleOf(value: unknown): string | undefined {
  return typeof value === 'object' && value !== null ? titles.get(value) : undefined;
}

/** A promise that notices being awaited: `await` calls `then` on any subclass of Promise. */
class WatchedPromise<Value> extends Promise<Value> {
  isAwaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  override then<Fulfilled = Value, Rejected = never>(
    onFulfilled?: ((value: Value) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.isAwaited = true;
    return super.then(onFulfilled, onRejected);
  }

  /** Keeps Node from reporting a rejection, without counting as awaited. */
  silence(): void {
    super.then(undefined, () => {});
  }

  [Symbol.toPrimitive](): never {
    throw this.missingAwait();
  }

  /** Left undefined, it would make a loop over a list that was not awaited do nothing, and pass. */
  get length(): never {
    throw this.missingAwait();
  }

  private missingAwait(): TypeError {
    return new TypeError(`await is missing before ${titles.get(this)}: it gives a promise.`);
  }
}

export interface CallSetup {
  title: string;
  /** Without it, the call is no step of its own. */
  kind?: StepKind;
  onlyWaits?: boolean;
  isGrouping?: boolean;
}

/**
 * Something a test starts and may forget to await. The test does not end before it, and fails
 * with it unless the test's code took the outcome into its own hands.
 */
export class Call<Value> implements TrackedCall {
  readonly outcome: Promise<Value>;
  readonly onlyWaits: boolean;
  readonly isGrouping: boolean;
  /** The hook or test that waits for it. */
  readonly scope: Scope | undefined;
  isSettled = false;
  /** What it is waiting for at the moment. */
  waitingFor: string | undefined;
  onCancel: ((reason: unknown) => void) | undefined;

  private readonly watched: WatchedPromise<Value>;
  private readonly site = callSite();
  private readonly origin = currentScope();
  private step: OpenStep | undefined;
  private startStep: (() => OpenStep) | undefined;
  private resolveOutcome!: (value: Value) => void;
  private rejectOutcome!: (error: unknown) => void;

  constructor(private readonly setup: CallSetup) {
    this.onlyWaits = setup.onlyWaits ?? false;
    this.isGrouping = setup.isGrouping ?? false;
    this.outcome = new Promise((resolve, reject) => {
      this.resolveOutcome = resolve;
      this.rejectOutcome = reject;
    });
    this.watched = new WatchedPromise((resolve, reject) => void this.outcome.then(resolve, reject));
    titles.set(this.watched, setup.title);

    const { origin } = this;
    this.scope = origin?.isOpen ? origin : undefined;
    // With no test to own a failure, Node reports it as any other unhandled rejection.
    if (this.scope || origin?.cutShortBy) this.watched.silence();
    if (origin?.refusal) {
      this.reject(origin.refusal);
    } else if (this.scope) {
      const unheard = this.scope.unheardFailure;
      if (setup.kind) this.startStep = this.scope.prepareStep(setup.title, setup.kind);
      this.scope.track(this);
      if (unheard) this.cancel(unheard.error);
    }
  }

  /** What the test's code gets. */
  get promise(): Promise<Value> {
    return this.watched;
  }

  get isAwaited(): boolean {
    return this.watched.isAwaited;
  }

  get isRemote(): boolean {
    return this.setup.kind === 'browser' || this.setup.kind === 'request';
  }

  get title(): string {
    return this.step?.result.title ?? this.setup.title;
  }

  /** Its turn has come: it shows as a step from here on. */
  begin(): OpenStep | undefined {
    this.step ??= this.startStep?.();
    return this.step;
  }

  resolve(value: Value): void {
    if (this.isSettled) return;
    this.isSettled = true;
    this.step?.end('passed');
    this.resolveOutcome(value);
  }

  /** Fails it with an error that is made to point at the user's line. */
  reject(error: unknown): void {
    if (!this.isSettled) this.fail(this.blame(error));
  }

  /** Fails it because of another failure, which keeps its own stack and is reported once. */
  cancel(reason: unknown): void {
    if (this.isSettled) return;
    this.watched.silence();
    this.fail(reason);
    this.onCancel?.(reason);
  }

  /** Records a failure and lets the test go on: a soft assertion. */
  async miss(error: unknown): Promise<void> {
    if (!this.scope) return this.reject(error);
    if (this.isSettled) return;
    this.scope.attempt.fail(this.blame(error));
    this.step?.end('failed');
    // The page will have moved on by the end of the test.
    await this.scope.attempt.captureEvidence();
  }

  explainTimeout(timeout: Error): Error {
    timeout.message += `\nIt was in ${this.title}`;
    timeout.message += this.waitingFor ? `: ${this.waitingFor}` : '.';
    return blame(timeout, this.site);
  }

  private blame(error: unknown): unknown {
    return isError(error) && !this.isGrouping ? blame(error, this.site) : error;
  }

  private fail(error: unknown): void {
    this.isSettled = true;
    this.step?.end('failed', error);
    this.rejectOutcome(error);
  }
}

/** Runs `work` at once as a call of the running test. */
export function startCall<Value>(
  setup: CallSetup,
  work: (call: Call<Value>) => Promise<Value>,
): Promise<Value> {
  const call = new Call<Value>(setup);
  if (!call.isSettled) {
    call.begin();
    work(call).then(
      (value) => call.resolve(value),
      (error: unknown) => call.reject(error),
    );
  }
  return call.promise;
}
