import type { Outcome, Query } from '../injected/protocol';
import type { Frame, World } from './frame';
import type { Operation } from './operation';
import { callAgentRaw, inWorld, unlessGone, worldOf } from './world-calls';

/** The page waits in slices, so that a cancelled call soon stops touching it. */
const SLICE = 500;
/** Between tries that the page could not spend waiting. */
export const RETRY_PAUSE = 16;

/** An element's place: the frames to go through, then the query in the last of them. */
export interface Path {
  frames: Query[];
  query: Query;
}

export interface FrameLink {
  frame: Frame;
  world: World;
}

/** A document, and the way to it. */
export interface Located extends FrameLink {
  /** Innermost first, each with the query for the frame element in it. */
  parents: (FrameLink & { query: Query })[];
}

export type Ask<Value> = (world: World, wait: number, at: Located) => Promise<Outcome<Value>>;

/**
 * Repeats a question to the page until it is answered, across navigations and frames that come
 * and go. `whenNoFrame` is the answer if a frame on the way is missing; without it, that is awaited.
 */
export async function askUntilDone<Value>(
  op: Operation,
  frames: Query[],
  ask: Ask<Value>,
  whenNoFrame?: { value: Value },
): Promise<{ value: Value; at: Located | undefined }> {
  const tryOnce = async (): Promise<Outcome<{ value: Value; at: Located | undefined }>> => {
    const located = await locateFrame(op, frames, whenNoFrame ? 0 : slice(op));
    if (located.status === 'waiting' && whenNoFrame) {
      return { status: 'done', value: { ...whenNoFrame, at: undefined } };
    }
    if (located.status !== 'done') return located;
    const at = located.value;
    const outcome = await ask(at.world, slice(op), at);
    return outcome.status === 'done'
      ? { ...outcome, value: { value: outcome.value, at } }
      : outcome;
  };
  for (;;) {
    const outcome = await unlessGone(tryOnce());
    if (outcome?.status === 'done') return outcome.value;
    if (outcome?.status === 'failed') throw new Error(outcome.reason);
    op.tryAgainAfter(outcome?.reason ?? 'the page keeps navigating');
    await op.sleep(outcome ? Math.min(RETRY_PAUSE, op.remaining) : 1);
  }
}

/** For a question that needs its document to exist. */
export async function askDocument<Value>(
  op: Operation,
  frames: Query[],
  ask: Ask<Value>,
): Promise<{ value: Value; at: Located }> {
  return (await askUntilDone(op, frames, ask)) as { value: Value; at: Located };
}

/** Finds a frame and waits until its document is parsed. The tab's own is taken as it is. */
export async function findDocument(op: Operation, frames: Query[]): Promise<Located> {
  const { at } = await askDocument(op, frames, (_world, _wait, { frame }) => {
    const isReady = frames.length === 0 || (frame.isParsed && frame.navigation === 'none');
    return Promise.resolve<Outcome<null>>(
      isReady
        ? { status: 'done', value: null }
        : { status: 'waiting', reason: frame.describeLoading() },
    );
  });
  return at;
}

function slice(op: Operation): number {
  return Math.ceil(Math.min(op.remaining, SLICE));
}

async function locateFrame(
  op: Operation,
  queries: Query[],
  wait: number,
): Promise<Outcome<Located>> {
  const { mainFrame, frames } = op.page;
  let at: Located = { frame: mainFrame, world: await worldOf(op, mainFrame, 'agent'), parents: [] };
  for (const query of queries) {
    const { world } = at;
    const answer = await callAgentRaw(
      op,
      world,
      'frameElement',
      [wait, query, op.frameNeed],
      false,
    );
    const { objectId } = answer;
    if (!objectId) {
      const problem = JSON.parse(answer.value as string) as Exclude<
        Outcome<never>,
        { status: 'done' }
      >;
      return { ...problem, reason: `looking for the frame, ${problem.reason}` };
    }
    const { node } = await inWorld(op, world, () =>
      world.session.send('DOM.describeNode', { objectId }),
    );
    world.session.sendAndForget('Runtime.releaseObject', { objectId });
    if (!node.frameId) return { status: 'waiting', reason: 'the frame has no document' };
    const frame = frames.frame(node.frameId, world.session);
    const parents = [{ frame: at.frame, world, query }, ...at.parents];
    at = { frame, world: await worldOf(op, frame, 'agent'), parents };
  }
  return { status: 'done', value: at };
}
