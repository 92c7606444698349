import type { Call } from '../engine/call';
import { TimeoutError } from '../engine/errors';
import type { OpenStep } from '../engine/scope';
import type { FrameNeed } from '../injected/protocol';
import { clearTimeout, MAX_TIMER, setTimeout } from '../support/timers';
import type { Context } from './context';
import type { ResolvedOptions } from './options';
import type { Page } from './page';

/** How long after the deadline the page may take to say what it was waiting for. */
const GRACE = 750;
const MAX_EARLIER_REASONS = 3;

/** The time limit ran out. `reason` is what was in the way at the end. */
export class Expired extends TimeoutError {
  constructor(
    readonly timeout: number,
    readonly reason: string,
    earlier: string[] = [],
  ) {
    const log = earlier.map((line) => `\nBefore that: ${line}`).join('');
    super(`timed out after ${timeout} ms: ${reason}${log}`);
  }
}

export interface OperationSetup {
  call: Call<unknown>;
  step: OpenStep | undefined;
  context: Context;
  page: Page;
  timeout: number;
  /** The `timeout` given to this call, which then bounds all its stages together. */
  ownTimeout: number | undefined;
  /** Lets the next call start before this one has ended. */
  letOthersRun(): void;
}

/** One browser call while it runs: its deadline, and what it is waiting for. */
export class Operation {
  /** The tab that it works on. */
  page: Page;
  /** What the frames on the way to its element must be. */
  frameNeed: FrameNeed = 'attached';
  readonly context: Context;
  readonly options: ResolvedOptions;
  private timeout = 0;
  private deadline = 0;
  private timer: NodeJS.Timeout | undefined;
  private reasons: string[] = [];
  private stopped: { reason: unknown } | undefined;
  private readonly waiters = new Set<(reason: unknown) => void>();

  constructor(readonly setup: OperationSetup) {
    this.page = setup.page;
    this.context = setup.context;
    this.options = setup.context.options;
    this.setTimeLimit(setup.ownTimeout ?? setup.timeout);
  }

  get remaining(): number {
    return Math.max(0, this.deadline - performance.now());
  }

  /** Begins a stage with a limit of its own, such as the page load that a click started. */
  nextStage(timeout: number): void {
    this.reasons = [];
    if (this.setup.ownTimeout === undefined) this.setTimeLimit(timeout);
  }

  /** For time that is spent on purpose, and so is no waiting. */
  extend(duration: number): void {
    const { timeout } = this;
    this.setTimeLimit(this.remaining + duration);
    this.timeout = timeout;
  }

  /** Notes what is in the way, for the error if it stays there. */
  waitingFor(reason: string): void {
    this.setup.call.waitingFor = reason;
    this.reasons = [...this.reasons.filter((known) => known !== reason), reason];
  }

  /** Notes what is in the way, and throws if there is no time for another try. */
  tryAgainAfter(reason: string): void {
    this.waitingFor(reason);
    if (this.remaining === 0) throw this.expired(reason);
  }

  /** Adds to the step's title, once it is known that the text is no secret. */
  describe(detail: string): void {
    if (this.setup.step) this.setup.step.result.title = `${this.setup.call.title} ${detail}`;
  }

  keepSecret(text: string): void {
    this.setup.call.scope?.attempt.setup.secrets.add(text);
  }

  /** Settles as `promise` does, unless the call is stopped or overdue first. */
  race<Value>(promise: Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      promise.then(resolve, reject).finally(() => this.waiters.delete(reject));
      if (this.stopped) throw this.stopped.reason;
      this.waiters.add(reject);
    });
  }

  async sleep(duration: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const delay = Math.min(duration, MAX_TIMER);
    try {
      await this.race(new Promise((resolve) => (timer = setTimeout(resolve, delay))));
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * Waits on the browser's events until `isDone`. `reason` says what is missing until then. It
   * fails at once if the tab closes or, where it only `needs` the browser, if that does.
   */
  async until(
    isDone: () => unknown,
    reason: () => string,
    needs: 'tab' | 'browser' = 'tab',
  ): Promise<void> {
    const { page } = this;
    const session = needs === 'tab' ? page.session : page.session.connection.browser;
    if (isDone()) return;
    let stopListening = (): void => {};
    let timer: NodeJS.Timeout | undefined;
    const done = new Promise<void>((resolve, reject) => {
      const check = (): void => {
        if (isDone()) resolve();
        else if (session.closedBecause) reject(new Error(`${session.closedBecause}.`));
        else this.setup.call.waitingFor = reason();
      };
      stopListening = page.onChange(check);
      check();
      const expire = (): void => reject(this.expired(page.describeDialog() ?? reason()));
      timer = setTimeout(expire, Math.min(this.remaining, MAX_TIMER));
    });
    try {
      await this.race(done);
    } finally {
      stopListening();
      clearTimeout(timer);
    }
  }

  /** Ends the call: whatever it awaits, now or later, rejects. */
  stop(reason: unknown): void {
    clearTimeout(this.timer);
    this.stopped ??= { reason };
    for (const reject of this.waiters) reject(reason);
    this.waiters.clear();
  }

  throwIfStopped(): void {
    if (this.stopped) throw this.stopped.reason;
  }

  finish(): void {
    clearTimeout(this.timer);
  }

  private expired(reason: string): Expired {
    const earlier = this.reasons.filter((known) => known !== reason).slice(-MAX_EARLIER_REASONS);
    return new Expired(this.timeout, reason, earlier);
  }

  private setTimeLimit(timeout: number): void {
    this.timeout = timeout;
    this.deadline = performance.now() + timeout;
    clearTimeout(this.timer);
    const giveUp = (): void => this.stop(this.expired(this.page.describeStall()));
    this.timer = setTimeout(giveUp, Math.min(timeout + GRACE, MAX_TIMER));
  }
}
