import { describe } from './describe';
import type { GuardedTarget } from './guard';
import { NotYet, Refusal } from './problems';
import type { AimOptions, Point, Query } from './protocol';
import { queryAll } from './query';
import { controlOf, isDisabled, isSelected, isToggle, rectsOf, whyNotRendered } from './state';
import { isStill, placeOf } from './stillness';
import { elementAt, isWithin, lineageOf } from './tree';
import { findOne } from './wait';

/** Tried in turn, to get the element out from under sticky headers and footers. */
const ALIGNMENTS: ScrollLogicalPosition[] = ['center', 'end', 'start'];
/** Where in a rectangle to aim, as fractions of its size: the middle, then nearer the edges. */
const SPOTS = [0.5, 0.2, 0.8].flatMap((y) => [0.5, 0.2, 0.8].map((x) => ({ x, y })));
const INTERACTIVE = 'a[href], button, input, select, textarea, [role=button], [role=link]';

export interface Aim {
  point: Point;
  target: GuardedTarget;
}

/** Scrolls to the element and finds a point at which the pointer would really reach it. */
export async function aimAt(
  found: Element,
  query: Query,
  options: AimOptions,
): Promise<Aim | NotYet> {
  const { force, needsEnabled, toggleTo } = options;
  const surfacesOf = (element: Element): Element[] =>
    toggleTo === undefined ? [element] : toggleSurfaces(element);
  if (found instanceof HTMLOptionElement && whyNotRendered(found)) {
    throw new Refusal(`${describe(found)} is in a closed list. Use select() on its <select>.`);
  }
  const drawn = (element: Element | undefined): Element[] =>
    element ? surfacesOf(element).filter((surface) => !whyNotRendered(surface)) : [];
  const [first] = drawn(found);
  if (!first) return new NotYet(`${describe(found)} is not visible: ${whyNotRendered(found)}`);
  if (needsEnabled && !force && isDisabled(toggleTo === undefined ? found : toggleOf(found)))
    return disabled(found);

  if (!force && !(await isStill(JSON.stringify(query), first, () => drawn(findOne(query))[0]))) {
    return new NotYet(`${describe(first)} is still moving`);
  }
  // Frames may have passed, and a re-render with them.
  const element = findOne(query);
  if (element && needsEnabled && !force && isDisabled(element)) return disabled(element);
  let obstacle = new NotYet(`${describe(found)} was removed from the page`);
  for (const surface of drawn(element)) {
    const point = reach(surface, options);
    if (point instanceof NotYet) {
      obstacle = point;
      continue;
    }
    const target = force ? ANY_TARGET : guardedTarget(surface, query, surfacesOf, needsEnabled);
    return { point, target };
  }
  return obstacle;
}

/** The checkbox or radio behind an element, or a refusal if it is something else. */
export function toggleOf(element: Element): Element {
  const control = controlOf(element);
  if (isToggle(control)) return control;
  throw new Refusal(`${describe(element)} is not a checkbox or radio button. Use click() for it.`);
}

export function needsToggling(element: Element, wanted: boolean): boolean {
  return isSelected(toggleOf(element)) !== wanted;
}

const ANY_TARGET: GuardedTarget = { isHit: () => true, isReplaced: () => false };

function disabled(element: Element): NotYet {
  return new NotYet(`${describe(element)} is disabled`);
}

/** A styled checkbox is often hidden, and worked through its label. */
function toggleSurfaces(element: Element): Element[] {
  const control = toggleOf(element);
  return [control, ...((control as HTMLInputElement).labels ?? [])];
}

function guardedTarget(
  aimed: Element,
  query: Query,
  surfacesOf: (element: Element) => Element[],
  needsEnabled: boolean,
): GuardedTarget {
  const place = placeOf(aimed);
  let pressed = aimed;
  const current = (): Element[] => {
    const matches = queryAll(query);
    return matches.length === 1 ? matches.flatMap(surfacesOf) : [];
  };
  return {
    isHit: (path) => {
      const [innermost] = path;
      // A list that reuses its elements may have given the aimed one to another row by now. One
      // that only changed its text under the pointer is still where it was.
      const isSame = aimed.isConnected && placeOf(aimed) === place && current().length === 0;
      const hit = (isSame ? [aimed] : current()).find(
        (surface) => innermost instanceof Element && receives(surface, innermost),
      );
      pressed = hit ?? aimed;
      return hit !== undefined && !(needsEnabled && isDisabled(hit));
    },
    isReplaced: () => !pressed.isConnected && current().length > 0,
    hasMoved: () => placeOf(aimed) !== place && !whyNotRendered(aimed) && current().includes(aimed),
  };
}

/** Whether input on `hit` counts as input on `element`. */
function receives(element: Element, hit: Element): boolean {
  if (isWithin(hit, element)) {
    // A link inside a label takes the click for itself.
    const inner = element instanceof HTMLLabelElement ? hit.closest(INTERACTIVE) : null;
    return !inner || inner === controlOf(element) || !element.contains(inner);
  }
  // A floating label lies over its own field, and passes clicks on to it.
  if (hit.closest('label')?.control === element && !hit.closest(INTERACTIVE)) return true;
  // A button's caption or icon is often made to let the pointer through to the button.
  const letsThrough = getComputedStyle(element).pointerEvents === 'none';
  return (
    letsThrough &&
    lineageOf(element)
      .slice(1)
      .find((at) => at.matches(INTERACTIVE)) === hit
  );
}

function reach(element: Element, options: AimOptions): Point | NotYet {
  const { round, position, force } = options;
  let blocker: Element | null = null;
  const tryPoints = (spots: Point[], anyHit = false): Point | undefined =>
    candidatePoints(element, spots, position).find((point) => {
      const hit = elementAt(point.x, point.y);
      if (hit && (anyHit || receives(element, hit))) return true;
      blocker = hit && (!blocker || isWithin(element, blocker)) ? hit : blocker;
      return false;
    });

  // A later round means that a parent frame was in the way, which cannot be seen from here.
  let point = round === 0 ? tryPoints(force ? SPOTS : SPOTS.slice(0, 1)) : undefined;
  for (let turn = 0; !point && turn < ALIGNMENTS.length; turn++) {
    const alignment = ALIGNMENTS[(Math.max(0, round - 1) + turn) % ALIGNMENTS.length];
    scrollTo(element, alignment, position);
    point = tryPoints(SPOTS) ?? (force ? tryPoints(SPOTS, true) : undefined);
  }
  if (point) return point;
  // Back to where a screenshot of the failure shows the element.
  scrollTo(element, 'center', position);
  return new NotYet(() => describeObstacle(element, blocker));
}

function describeObstacle(element: Element, blocker: Element | null): string {
  if (!blocker)
    return `${describe(element)} is outside the viewport, and scrolling does not reach it`;
  if (getComputedStyle(element).pointerEvents === 'none') {
    return `${describe(element)} has pointer-events: none, so ${describe(blocker)} would get the input`;
  }
  return `${describe(element)} is covered by ${describe(blocker)}`;
}

export function scrollTo(
  element: Element,
  alignment?: ScrollLogicalPosition,
  position?: Point,
): void {
  const boxed = [element, ...element.querySelectorAll('*'), ...lineageOf(element)].find(
    (candidate) => candidate.getClientRects().length > 0,
  );
  boxed?.scrollIntoView({ block: alignment, inline: alignment, behavior: 'instant' });
  if (!position) return;
  // In an element larger than the window, the wanted spot can still be out of sight.
  const { x, y } = pointAt(element, position);
  const left = x < 0 || x >= innerWidth ? x - innerWidth / 2 : 0;
  const top = y < 0 || y >= innerHeight ? y - innerHeight / 2 : 0;
  scrollBy({ left, top, behavior: 'instant' });
}

function pointAt(element: Element, position: Point): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: left + element.clientLeft + position.x, y: top + element.clientTop + position.y };
}

function candidatePoints(element: Element, spots: Point[], position: Point | undefined): Point[] {
  if (position) return [pointAt(element, position)];
  const onScreen = rectsOf(element).flatMap((rect) => {
    const left = Math.max(rect.left, 0);
    const top = Math.max(rect.top, 0);
    const width = Math.min(rect.right, innerWidth) - left;
    const height = Math.min(rect.bottom, innerHeight) - top;
    return width >= 1 && height >= 1 ? [{ left, top, width, height }] : [];
  });
  return spots.flatMap((spot) =>
    onScreen.map(({ left, top, width, height }) => ({
      x: left + width * spot.x,
      y: top + height * spot.y,
    })),
  );
}
