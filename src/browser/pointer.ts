import type { AimOptions, Point } from '../injected/protocol';
import { commit, deliver, endGuards } from './delivery';
import { Input, type MouseButton } from './input';
import { keyByName, type Key } from './key-layout';
import { askDocument, askUntilDone, RETRY_PAUSE, type Located, type Path } from './locate';
import type { Operation } from './operation';
import type { PointerOptions } from './types';
import { callAgent, unlessGone } from './world-calls';

/** How long a parent frame has to finish the scrolling that its child began. */
const PARENT_WAIT = 200;
export const SLIPPED =
  'the element moved, was replaced or was covered just as the pointer reached it';

type Intent = Pick<AimOptions, 'input' | 'needsEnabled' | 'toggleTo' | 'isRetry'>;

export interface Aim {
  at: Located;
  /** In the tab's viewport. Absent for a toggle that has needed no pointer. */
  point?: Point;
}

export const PRESS: Intent = { input: 'press', needsEnabled: true };
export const HOVER: Intent = { input: 'hover', needsEnabled: false };

export async function click(
  op: Operation,
  path: Path,
  options: PointerOptions,
  { button, count }: { button: MouseButton; count: number },
  toggleTo?: boolean,
): Promise<void> {
  await untilDelivered(op, path, options, { ...PRESS, toggleTo }, (input, point) => {
    input.move(point);
    for (let number = 1; number <= count; number++) {
      input.down(point, button, number).up(point, button, number);
    }
  });
}

export function hover(op: Operation, path: Path, options: PointerOptions): Promise<void> {
  return untilDelivered(op, path, options, HOVER, (input, point) => input.move(point));
}

export async function setChecked(
  op: Operation,
  path: Path,
  options: PointerOptions,
  checked: boolean,
): Promise<void> {
  await click(op, path, options, { button: 'left', count: 1 }, checked);
  if (op.page.closedBecause) return;
  // A controlled component may take a moment, or refuse.
  await askUntilDone(
    op,
    path.frames,
    (world, wait) => callAgent(op, world, 'awaitToggled', wait, checked),
    { value: null },
  );
}

export function modifierKeys({ modifiers = [] }: PointerOptions): Key[] {
  return modifiers.map(keyByName);
}

async function untilDelivered(
  op: Operation,
  path: Path,
  options: PointerOptions,
  intent: Intent,
  gesture: (input: Input, point: Point) => void,
): Promise<void> {
  for (let isRetry = false; ; isRetry = true) {
    const { at, point } = await aim(op, path, options, { ...intent, isRetry });
    if (!point) return;
    const input = new Input(op, options.force);
    const send = (): Promise<void> =>
      input.holding(modifierKeys(options), () => gesture(input, point)).flush();
    if ((await deliver(op, at, send)) || options.force) return;
    op.tryAgainAfter(SLIPPED);
  }
}

/** Waits until the pointer can reach the element, through all its frames, and guards it. */
export async function aim(
  op: Operation,
  { frames, query }: Path,
  { position, force }: PointerOptions,
  intent: Intent,
): Promise<Aim> {
  for (let round = 0; ; round++) {
    const { value, at } = await askDocument(op, frames, (world, wait) =>
      callAgent(op, world, 'aim', wait, query, { ...intent, position, force, round }),
    );
    if (value === 'already' || (value === 'commit' && (await commit(op, at)))) return { at };
    let point: Point | string | undefined = SLIPPED;
    if (value !== 'commit') {
      if (at.parents.length === 0 && !op.options.device) return { at, point: value };
      point = await unlessGone(aimThroughFrames(op, at, value, intent, { round, force }));
    }
    if (typeof point === 'object') return { at, point };
    await endGuards(op, at);
    op.tryAgainAfter(point ?? SLIPPED);
    await op.sleep(RETRY_PAUSE);
  }
}

/** Resolves to the point in the tab's viewport, or to what is in the way. */
async function aimThroughFrames(
  op: Operation,
  at: Located,
  inFrame: Point,
  intent: Intent,
  { round, force }: { round: number; force?: boolean },
): Promise<Point | string> {
  let point = inFrame;
  for (const { world, query } of at.parents) {
    const wait = round === 0 ? 0 : Math.min(PARENT_WAIT, op.remaining);
    const check = !force || round === 0;
    const outcome = await callAgent(op, world, 'throughFrame', wait, query, point, check);
    if (outcome.status !== 'done') return outcome.reason;
    point = outcome.value;
  }
  if (op.options.device) {
    const corner = await callAgent(op, (at.parents.at(-1) ?? at).world, 'visibleCorner');
    point = { x: point.x - corner.x, y: point.y - corner.y };
  }
  if (intent.input === 'hover') return point;

  // Chrome routes input to a frame by the last picture that it drew, which may be out of date.
  // A harmless move shows whether a press would arrive.
  await callAgent(op, at.world, 'guard', 'hover', false);
  await new Input(op).move(point).flush();
  if ((await callAgent(op, at.world, 'verdict')) !== 'hit' && !force) return SLIPPED;
  await callAgent(op, at.world, 'guard', 'press', false);
  return point;
}
