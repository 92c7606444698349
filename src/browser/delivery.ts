import type { Verdict } from '../injected/protocol';
import type { Located } from './locate';
import { reachStage, tick, unlessNavigating, watchNavigation } from './navigation';
import type { Operation } from './operation';
import { callAgent, unlessGone } from './world-calls';

/**
 * Sends guarded input and resolves to whether it reached its element. If it did, any page load
 * that it began has been awaited. If not, no element has had it, and it can be sent again.
 */
export async function deliver(
  op: Operation,
  at: Located,
  send: () => Promise<void>,
): Promise<boolean> {
  const { hits } = at.frame;
  const leaving = [at, ...at.parents].find(({ frame }) => frame.navigation !== 'none');
  if (leaving || at.world.isGone) {
    await endGuards(op, at);
    if (leaving) await reachStage(op, leaving.frame, 'isParsed', false);
    return false;
  }
  return followingNavigation(op, at, async () => {
    await send();
    if (op.page.wasClosedNormally) return true;
    const verdict = await endGuards(op, at);
    return verdict === undefined ? at.frame.hits > hits : verdict === 'hit';
  });
}

/** Resolves to the verdict of the innermost document, unless that is on its way out. */
export async function endGuards(op: Operation, at: Located): Promise<Verdict | undefined> {
  const [verdict] = await Promise.all(
    [at, ...at.parents].map(({ frame, world }) => {
      // Sent in any case: if no new document comes, this one must not stay guarded.
      const ending = callAgent(op, world, 'verdict');
      ending.catch(() => {});
      return unlessNavigating(op, frame, () => ending);
    }),
  );
  return verdict;
}

/** Does something to the page, then waits for any navigation that it began. */
export async function followingNavigation(
  op: Operation,
  at: Located,
  act: () => Promise<boolean>,
): Promise<boolean> {
  const followNavigation = watchNavigation(op, at);
  const wasOpen = !op.page.closedBecause;
  try {
    const wasDone = await act();
    if (wasDone) await followNavigation();
    return wasDone;
  } catch (error) {
    // A button that closes its own tab has worked.
    if (wasOpen && op.page.wasClosedNormally) return true;
    throw error;
  }
}

/** Makes the change that the agent has prepared. False if its element had gone. */
export function commit(op: Operation, at: Located): Promise<boolean> {
  return followingNavigation(op, at, async () => {
    const wasDone = await unlessGone(callAgent(op, at.world, 'commit'));
    if (wasDone) await tick(op, at.frame);
    return wasDone ?? false;
  });
}
