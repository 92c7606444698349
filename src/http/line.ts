import type { Call } from '../engine/call';
import type { StepResult } from '../engine/results';
import { currentStep, type Scope } from '../engine/scope';
import { setImmediate } from '../support/timers';

interface Place {
  isAwaited: boolean;
  /** The step in which the request was made. */
  step: StepResult | undefined;
  start(): void;
}

export interface Ticket {
  /** Resolves when the request may be sent. */
  turn: Promise<void>;
  markAwaited: () => void;
}

/**
 * Orders the requests of one hook or test. Each waits for those made before it, as in Java, unless
 * the code awaits them all at once.
 */
class Line {
  private readonly places = new Set<Place>();
  private isReviewDue = false;

  constructor(private readonly scope: Scope | undefined) {}

  join<Value>(call: Call<Value>): Ticket {
    const place: Place = { isAwaited: false, step: currentStep(), start: () => {} };
    const turn = new Promise<void>((resolve) => (place.start = resolve));
    const leave = (): void => {
      this.places.delete(place);
      this.reviewSoon();
    };
    const markAwaited = (): void => {
      place.isAwaited = true;
      this.reviewSoon();
    };
    this.places.add(place);
    call.outcome.then(leave, leave);
    this.reviewSoon();
    return { turn, markAwaited };
  }

  /** Not at once: an `await` takes a moment to reach its promise, and so do chained checks. */
  private reviewSoon(): void {
    if (this.isReviewDue) return;
    this.isReviewDue = true;
    setImmediate(() => {
      this.isReviewDue = false;
      this.review();
    });
  }

  private review(): void {
    const [first, ...others] = this.places;
    first?.start();
    if (!first?.isAwaited) return;
    // `step(name, fn)` awaits what `fn` returns, which says nothing if nobody awaits the step.
    const calls = [...(this.scope?.unfinished ?? [])];
    const keepsStepsApart = calls.some(({ isGrouping, isAwaited }) => isGrouping && !isAwaited);
    for (const place of others) {
      if (!place.isAwaited || (keepsStepsApart && place.step !== first.step)) return;
      place.start();
    }
  }
}

const OUTSIDE_TESTS = {};
const lines = new WeakMap<object, Line>();

export function joinLine<Value>(call: Call<Value>): Ticket {
  const owner = call.scope ?? OUTSIDE_TESTS;
  const line = lines.get(owner) ?? new Line(call.scope);
  lines.set(owner, line);
  return line.join(call);
}
