import type { Protocol } from 'devtools-protocol';
import type { Point } from '../injected/protocol';
import { deliver, endGuards, followingNavigation } from './delivery';
import { Input } from './input';
import type { Located, Path } from './locate';
import { tick } from './navigation';
import type { Operation } from './operation';
import { aim, HOVER, modifierKeys, PRESS, SLIPPED } from './pointer';
import type { PointerOptions } from './types';
import { callAgent } from './world-calls';

/** Libraries ignore a drag until the pointer has gone some way, and follow it move by move. */
const FIRST_MOVES = [4, 12];
const STEPS = 4;
const LINGER = 80;

/** Drags as a person does, which serves both HTML5 dragging and pages that follow the pointer. */
export async function drag(
  op: Operation,
  from: Path,
  to: Path,
  options: PointerOptions,
): Promise<void> {
  const { session } = op.page;
  // The button must not be held while the target has yet to appear.
  const target = await aim(op, to, { force: options.force }, HOVER);
  await endGuards(op, target.at);

  const input = new Input(op, options.force);
  const keys = modifierKeys(options);
  let data: Protocol.Input.DragData | undefined;
  const stopListening = session.on('Input.dragIntercepted', (event) => {
    data = event.data;
    op.page.changed();
  });
  let held: Point | undefined;
  try {
    await op.race(session.send('Input.setInterceptDrags', { enabled: true }));
    for (const key of keys) input.keyDown(key);
    const source = await grab(op, from, options, input);
    held = source.point;
    for (const distance of FIRST_MOVES) {
      await input.move(towards(held, target.point ?? held, distance)).flush();
    }
    if (await callAgent(op, source.at.world, 'isDragging')) {
      await op.until(
        () => data,
        () => 'the page began a drag that Chrome has not reported',
      );
    }

    // What the page itself moves with the pointer may well lie over the target by now.
    const { at, point: end = held } = await aim(op, to, { force: options.force || !data }, HOVER);
    await endGuards(op, at);
    await followingNavigation(op, at, async () => {
      if (data) await drop(op, end, data, input.modifiers);
      else await glide(op, at, input, [source.point, end]);
      input.up(end, 'left');
      held = undefined;
      for (const key of keys) input.keyUp(key);
      await input.flush();
      await tick(op, at.frame);
      return true;
    });
  } finally {
    stopListening();
    if (held) {
      session.sendAndForget('Input.cancelDragging');
      session.sendAndForget('Input.dispatchMouseEvent', {
        type: 'mouseReleased',
        button: 'left',
        ...held,
      });
    }
    session.sendAndForget('Input.setInterceptDrags', { enabled: false });
  }
}

async function grab(
  op: Operation,
  from: Path,
  options: PointerOptions,
  input: Input,
): Promise<{ at: Located; point: Point }> {
  for (;;) {
    const { at, point = { x: 0, y: 0 } } = await aim(op, from, options, PRESS);
    const press = (): Promise<void> => input.move(point).down(point, 'left').flush();
    if ((await deliver(op, at, press)) || options.force) return { at, point };
    await callAgent(op, at.world, 'guard', 'press', true);
    await input.up(point, 'left').flush();
    await endGuards(op, at);
    op.tryAgainAfter(SLIPPED);
  }
}

async function glide(
  op: Operation,
  at: Located,
  input: Input,
  [start, end]: [Point, Point],
): Promise<void> {
  const length = Math.hypot(end.x - start.x, end.y - start.y);
  for (let step = 1; step <= STEPS; step++) {
    await input.move(towards(start, end, (length * step) / STEPS)).flush();
  }
  // Some libraries look for the pointer on a timer, or act on where it was at the move before.
  await op.sleep(LINGER);
  await tick(op, at.frame);
  await input.move(end).flush();
}

async function drop(
  op: Operation,
  point: Point,
  data: Protocol.Input.DragData,
  modifiers: number,
): Promise<void> {
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    const event = { type, ...point, data, modifiers };
    await op.race(op.page.session.send('Input.dispatchDragEvent', event));
  }
}

function towards(start: Point, end: Point, distance: number): Point {
  const length = Math.hypot(end.x - start.x, end.y - start.y);
  const share = length === 0 ? 0 : Math.min(1, distance / length);
  return { x: start.x + (end.x - start.x) * share, y: start.y + (end.y - start.y) * share };
}
