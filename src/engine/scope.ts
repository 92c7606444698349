import { AsyncLocalStorage } from 'node:async_hooks';
import type { Attempt } from './attempt';
import type { Evidence, StepKind, StepResult } from './results';

/** How code that a test calls, such as the browser, reaches the running hook or test. */
export interface Scope {
  readonly attempt: Attempt;
  /** Why calls made here must be refused: it has timed out, or its test has ended. */
  readonly refusal: Error | undefined;
  /** Why it was ended while its code was still running. */
  readonly cutShortBy: Error | undefined;
  /** False once the hook or test body is over. */
  readonly isOpen: boolean;
  /** When it times out, on the clock of `performance.now()`. */
  readonly deadline: number;
  /** The earliest failure that no code has awaited so far. */
  readonly unheardFailure: { error: unknown } | undefined;
  readonly unfinished: ReadonlySet<TrackedCall>;
  /** Keeps the hook or test from ending before the call has. */
  track(call: TrackedCall): void;
  /** Replaces its timeout, counted from now. 0 means none. */
  setTimeLimit(timeout: number): void;
  /** Stops its timeout from running down, until the result is first called. */
  pauseClock(): () => void;
  /** Fails the hook or test with an error that nothing caught, even after its end. */
  crash(error: unknown): void;
  /** Fixes a step's place now. The function starts it, which a queued call does later or never. */
  prepareStep(title: string, kind: StepKind): () => OpenStep;
}

export interface TrackedCall {
  /** Rejects with the call's failure. Listening to it does not count as awaiting the call. */
  readonly outcome: Promise<unknown>;
  /** Whether the test's own code has asked for the outcome. */
  readonly isAwaited: boolean;
  /** It only waits for something, which is pointless once the test has failed. */
  readonly onlyWaits: boolean;
  /** It wraps users' code, whose errors already point at the right line. */
  readonly isGrouping: boolean;
  /** It is a browser call or a request. */
  readonly isRemote: boolean;
  cancel(reason: unknown): void;
  /** Adds to a test's timeout what this call was waiting for, and where it was made. */
  explainTimeout(timeout: Error): Error;
}

export interface OpenStep {
  readonly result: StepResult;
  /** `error` is what a failed step threw. */
  end(status: StepResult['status'], error?: unknown): void;
}

export type EvidenceSource = () => Promise<Evidence | undefined>;

interface Position {
  scope: Scope;
  /** The step that new steps go under. */
  parent?: StepResult;
}

const storage = new AsyncLocalStorage<Position | undefined>();

/** The hook or test that the calling code descends from, even if it has ended. */
export function currentScope(): Scope | undefined {
  return storage.getStore()?.scope;
}

export function currentStep(): StepResult | undefined {
  return storage.getStore()?.parent;
}

export function runInScope<Value>(position: Position, work: () => Value): Value {
  return storage.run(position, work);
}

/** For starting what outlives a test, so that its later doings are not blamed on that test. */
export function runOutsideScope<Value>(work: () => Value): Value {
  return storage.run(undefined, work);
}
