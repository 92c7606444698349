import { delay } from './clock';
import { GUARDED_PRESSURE, HIT_BINDING, type GuardedInput, type Verdict } from './protocol';

/**
 * The page can change between our aim and the arrival of the input. The guard sees each event
 * before the page does, and swallows input that came to the wrong element, to be tried again.
 */

const EVENTS: Record<GuardedInput, string[]> = {
  hover: ['pointermove'],
  text: ['beforeinput'],
  press: [
    ...['pointerdown', 'mousedown', 'touchstart', 'pointerup', 'mouseup', 'touchend'],
    ...['click', 'auxclick', 'dblclick', 'contextmenu'],
  ],
};

const DOWN_EVENTS = ['pointerdown', 'mousedown'];
const LEAVE_EVENTS = ['pointerout', 'pointerleave', 'mouseout', 'mouseleave'];

/** An aim that no input followed, because its call was cancelled, must not block a person. */
const GUARD_LIFETIME = 30_000;

export interface GuardedTarget {
  /** Whether an event that passes through these nodes reaches the element. */
  isHit(path: EventTarget[]): boolean;
  /** Whether the element has been swapped for a new one. */
  isReplaced(): boolean;
  /** Whether it is still shown, but somewhere else than when it was aimed at. */
  hasMoved?(): boolean;
}

interface Watch {
  input: GuardedInput;
  target: GuardedTarget | undefined;
  verdict: Verdict;
  since: number;
  /** The page has handled the first press, and left the element in place. */
  survivedPress?: boolean;
  released?: boolean;
  isStray?: boolean;
  /** The second press of a double click came to another element. The first has had its effect. */
  swallowsRest?: boolean;
  /** The page has had this press already, and gets only its release and click. */
  isResumed?: boolean;
}

let watch: Watch | undefined;
/** Until when the pressed element waits for a release that missed it, as it had moved away. */
let releaseOwedUntil = 0;
let dragStart: Event | undefined;

/** Called before the page's scripts run, so that ours are the first listeners. */
export function listenToInput(): void {
  for (const type of Object.values(EVENTS).flat()) {
    addEventListener(type, inspect, { capture: true, passive: type === 'pointermove' });
  }
  addEventListener('mousedown', notePressHandled);
  addEventListener('dragstart', noteDragStart, true);
}

/** With no target, all such input is a miss. */
export function startGuard(input: GuardedInput, target: GuardedTarget | undefined): void {
  // document.open() removes every listener.
  listenToInput();
  addEventListener('beforeunload', noteLeaving, true);
  if (input === 'press') for (const type of LEAVE_EVENTS) addEventListener(type, hideSlip, true);
  dragStart = undefined;
  const isResumed = isReleaseOwed() && input === 'press';
  watch = { input, target, verdict: 'unseen', since: performance.now(), isResumed };
}

/** A new action owes nothing for the one before it. */
export function forgetEarlierPress(): void {
  releaseOwedUntil = 0;
}

function isReleaseOwed(): boolean {
  return performance.now() < releaseOwedUntil;
}

export function endGuard(): Verdict {
  const verdict = watch?.verdict ?? 'unseen';
  removeEventListener('beforeunload', noteLeaving, true);
  if (watch?.isResumed && verdict === 'hit') forgetEarlierPress();
  watch = undefined;
  return verdict;
}

export function hasDragStarted(): boolean {
  return dragStart !== undefined && !dragStart.defaultPrevented;
}

function inspect(event: Event): void {
  if (watch && performance.now() - watch.since > GUARD_LIFETIME) watch = undefined;
  swallowStrayPress(event);
  if (!watch || !event.isTrusted || !EVENTS[watch.input].includes(event.type)) return;
  if (watch.verdict === 'unseen' || (watch.input === 'hover' && watch.verdict === 'missed')) {
    watch.verdict = watch.target?.isHit(event.composedPath()) ? 'hit' : 'missed';
    if (watch.verdict === 'hit') reportHit();
  } else if (event.type === 'pointerup' && !watch.released) {
    judgeRelease(watch, event);
  } else if (event.type === 'pointerdown') {
    watch.swallowsRest = !watch.target?.isHit(event.composedPath());
  }
  if ((watch.verdict === 'missed' || watch.swallowsRest) && watch.input !== 'hover') {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (watch.isResumed && !watch.released && DOWN_EVENTS.includes(event.type)) {
    watch.survivedPress = true;
    // A cancelled pointerdown would take the mouseup with it.
    if (event.type === 'mousedown') event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** No click follows a release on another element than was pressed, so that counts as a miss. */
function judgeRelease(press: Watch, event: Event): void {
  const { target } = press;
  press.released = true;
  // Re-rendered between press and release, and not because of the press.
  const isReplaced = press.survivedPress && target?.isReplaced();
  // Moved away by the press, as by a message that is shown on blur.
  const hasSlipped = target?.hasMoved?.() && !target.isHit(event.composedPath());
  if (hasSlipped && press.verdict === 'hit') releaseOwedUntil = performance.now() + GUARD_LIFETIME;
  if (isReplaced || hasSlipped) press.verdict = 'missed';
}

/** A press that was aimed at another frame, or at the document before this one. */
function swallowStrayPress(event: Event): void {
  const isOurs = event instanceof PointerEvent && event.pressure === GUARDED_PRESSURE;
  if (isOurs && event.type === 'pointerdown' && watch?.input !== 'press') {
    watch = {
      input: 'press',
      target: undefined,
      verdict: 'missed',
      since: performance.now(),
      isStray: true,
    };
  }
  const stray = watch?.isStray && event.type === 'pointerup' ? watch : undefined;
  // The click follows in the same task.
  if (stray) void delay(0).then(() => (watch = watch === stray ? undefined : watch));
}

/** A button gives up its press when the pointer leaves, but here it is the button that has left. */
function hideSlip(event: Event): void {
  const isHeld = watch?.verdict === 'hit' && !watch.released;
  if (isReleaseOwed() || (isHeld && watch?.target?.hasMoved?.())) event.stopImmediatePropagation();
}

function notePressHandled(): void {
  if (watch?.verdict === 'hit') watch.survivedPress ??= !watch.target?.isReplaced();
}

/** Word of a hit could be lost with the document, so input waits for the next one instead. */
function noteLeaving(): void {
  if (watch?.verdict === 'unseen') watch.verdict = 'missed';
}

function noteDragStart(event: Event): void {
  dragStart = event;
}

function reportHit(): void {
  const report = (globalThis as Record<string, unknown>)[HIT_BINDING];
  if (typeof report === 'function') (report as (payload: string) => void)('');
}
