import { nextFrame, pageHasScheduledWork } from './clock';
import { lineageOf } from './tree';

/** Scripts move things in steps, from timers. A pause shorter than this is not yet a stop. */
const QUIET_TIME = 110;
/** Longer than the slow start of an eased animation. */
const HOLD_TIME = 250;
const UNSTARTED_TIME = 2_000;
const LAYOUT_PROPERTY =
  /^(transform|translate|rotate|scale|offset[A-Z]|top|left|right|bottom|inset|margin|(m..)?(width|height))/i;

let lastRestyle = -Infinity;
let lastScroll = -Infinity;
const restyledAt = new WeakMap<Node, number>();
const restingPlaces = new WeakMap<
  Animation,
  { place: string; since: number; wasPending: boolean }
>();
let moved: { key: string; at: number } | undefined;

export function watchForMotion(): void {
  new MutationObserver((records) => {
    lastRestyle = performance.now();
    for (const { target } of records) restyledAt.set(target, lastRestyle);
  }).observe(document, { subtree: true, attributeFilter: ['style', 'transform', 'x', 'y'] });
  addEventListener('scroll', () => (lastScroll = performance.now()), {
    capture: true,
    passive: true,
  });
}

/**
 * Whether the element has stopped moving. On a page where nothing could move it, that is known at
 * once; otherwise its place is compared across frames. `find` follows it through re-renders.
 */
export async function isStill(
  key: string,
  element: Element,
  find: () => Element | undefined,
): Promise<boolean> {
  const lineage = lineageOf(element);
  const wasMoving = moved?.key === key && isRecent(moved.at, 4 * QUIET_TIME);
  const mayMove = pageHasScheduledWork() || isRecent(lastRestyle) || isRecent(lastScroll);
  const animations = (): Animation[] =>
    lineage.flatMap((at) => at.getAnimations().filter(movesItsTarget));
  const hasAnimations = (): boolean =>
    document.getAnimations().some(isRunning) || lineage.some((at) => at.getAnimations().length > 0);
  if (!mayMove && !wasMoving && !hasAnimations()) return true;
  // An animation tells when it ends, so it needs no frames watched and no quiet time after it.
  const running = animations();
  if (running.length > 0) return restsWhileAnimated(element, running);

  const place = placeOf(element);
  const startedAt = performance.now();
  for (let frames = 1; ; frames++) {
    await nextFrame();
    if (animations().length > 0) return false;
    if (placeOf(find()) !== place) {
      moved = { key, at: performance.now() };
      return false;
    }
    const movesInSteps = wasMoving || lineage.some((at) => isRecent(restyledAt.get(at)));
    if (frames >= 2 && !(movesInSteps && isRecent(startedAt))) break;
  }
  moved = undefined;
  return true;
}

/** A toast stands still for most of its one animation, and some animations move only other things. */
function restsWhileAnimated(element: Element, animations: Animation[]): boolean {
  const [newest] = animations.slice(-1) as [Animation];
  const place = placeOf(element);
  const seen = restingPlaces.get(newest);
  if (seen?.place !== place || seen.wasPending !== newest.pending) {
    restingPlaces.set(newest, { place, since: performance.now(), wasPending: newest.pending });
    return false;
  }
  // In a frame that is off screen, it does not start until we scroll there.
  const isUnstarted = animations.some((animation) => animation.pending);
  return !isRecent(seen.since, isUnstarted ? UNSTARTED_TIME : HOLD_TIME);
}

export function placeOf(element: Element | undefined): string {
  if (!element) return '';
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x, y, width, height].map((value) => value.toFixed(1)).join();
}

function isRecent(time: number | undefined, span = QUIET_TIME): boolean {
  return time !== undefined && performance.now() - time < span;
}

function isRunning(animation: Animation): boolean {
  return animation.playState === 'running';
}

/** An eased animation hardly moves in its first frames, so those prove nothing. */
function movesItsTarget(animation: Animation): boolean {
  const { effect } = animation;
  if (!isRunning(animation) || !(effect instanceof KeyframeEffect)) return false;
  const { delay = 0, endTime, localTime } = effect.getComputedTiming();
  const isTimed = animation.timeline instanceof DocumentTimeline && Number.isFinite(endTime);
  if (!isTimed || Number(localTime) < delay) return false;
  const properties = effect.getKeyframes().flatMap((keyframe) => Object.keys(keyframe));
  return properties.some((property) => LAYOUT_PROPERTY.test(property));
}
