import { delay } from './clock';
import { describeAbsence, describeAmbiguity } from './describe';
import { NotYet, Refusal } from './problems';
import type { Outcome, Query } from './protocol';
import { checkQuery, queryAll } from './query';

/** The safety net, for changes that raise no mutation: properties, shadow trees, layout. */
const POLL_INTERVAL = 40;
const WAKING_EVENTS = ['input', 'change', 'focusin', 'transitionend', 'animationend', 'load'];
/** A check that took longer than this is followed by a rest, so that the page can work. */
const CHEAP_CHECK = 4;

/** Repeats `check` as the page changes, until it gives a value or `wait` ms have passed. */
export async function waitFor<Value>(
  wait: number,
  query: Query,
  check: () => Value | NotYet | Promise<Value | NotYet>,
): Promise<Outcome<Value>> {
  const end = performance.now() + wait;
  try {
    checkQuery(query);
    for (;;) {
      const startedAt = performance.now();
      const pending = check();
      const cost = performance.now() - startedAt;
      const value = pending instanceof Promise ? await pending : pending;
      if (!(value instanceof NotYet)) return { status: 'done', value };
      const left = end - performance.now();
      if (left <= 0) return { status: 'waiting', reason: value.reason };
      if (cost > CHEAP_CHECK) await delay(Math.min(cost, left));
      else await nextChange(Math.min(POLL_INTERVAL, left));
    }
  } catch (error) {
    if (error instanceof Refusal) return { status: 'failed', reason: error.message };
    throw error;
  }
}

/** The one element that matches, if any. More than one is an error. */
export function findOne(query: Query): Element | undefined {
  const elements = queryAll(query);
  if (elements.length > 1) throw new Refusal(describeAmbiguity(elements));
  return elements[0];
}

export function absent(query: Query): NotYet {
  return new NotYet(() => describeAbsence(query));
}

export function waitForElement<Value>(
  wait: number,
  query: Query,
  check: (element: Element) => Value | NotYet | Promise<Value | NotYet>,
): Promise<Outcome<Value>> {
  return waitFor(wait, query, () => {
    const element = findOne(query);
    return element ? check(element) : absent(query);
  });
}

function nextChange(timeout: number): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      observer.disconnect();
      for (const type of WAKING_EVENTS) removeEventListener(type, wakeSoon, true);
      resolve();
    };
    // Not at once: the page's own listeners come first.
    const wakeSoon = (): void => void delay(0).then(wake);
    const observer = new MutationObserver(wake);
    void delay(timeout).then(wake);
    observer.observe(document, {
      subtree: true,
      childList: true,
      attributes: true,
      characterData: true,
    });
    for (const type of WAKING_EVENTS) addEventListener(type, wakeSoon, true);
  });
}
