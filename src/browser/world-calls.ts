import type { Protocol } from 'devtools-protocol';
import { ProtocolError, SessionClosedError } from '../cdp/connection';
import { AGENT_NAME, WORLD_NAME, type Agent } from '../injected/protocol';
import { setImmediate } from '../support/timers';
import { within } from '../support/within';
import { agentSource } from './agent-source';
import type { Frame, World, WorldName } from './frame';
import type { Operation } from './operation';

const WORLD_WAIT = 250;
const GONE = /context|navigated or closed|Promise was collected|Could not find object|No frame/i;

/** The document went away under a command. Whether to try again is the caller's decision. */
export class DocumentGone extends Error {
  constructor() {
    super('the page navigated away in the middle of the call.');
  }
}

/** Waits until the frame has a document that can be spoken to. */
export async function worldOf(op: Operation, frame: Frame, name: WorldName): Promise<World> {
  for (;;) {
    op.throwIfStopped();
    if (op.page.closedBecause) throw new Error(`${op.page.closedBecause}.`);
    if (frame.isDetached) throw new DocumentGone();
    const isUnderWay = (): boolean => frame.navigation === 'started' && !frame.isDetached;
    const world = frame.worlds.get(name);
    if (isUnderWay()) {
      await op.until(
        () => !isUnderWay(),
        () => frame.describeLoading(),
      );
    } else if (world) {
      return world;
    } else if (!(await nextChange(op))) {
      await createWorlds(op, frame);
    }
  }
}

async function nextChange(op: Operation): Promise<boolean> {
  let stopListening = (): void => {};
  const changed = new Promise<true>((resolve) => {
    stopListening = op.page.onChange(() => resolve(true));
  });
  return (await op.race(within(WORLD_WAIT, changed).finally(stopListening))) ?? false;
}

/** An empty frame that no script has touched has no worlds yet. */
async function createWorlds(op: Operation, { session, id }: Frame): Promise<void> {
  const create = async (): Promise<void> => {
    const { executionContextId: contextId } = await session.send('Page.createIsolatedWorld', {
      frameId: id,
      worldName: WORLD_NAME,
    });
    await session.send('Runtime.evaluate', { expression: agentSource(), contextId });
  };
  // If the frame has moved on meanwhile, its new document brings its own.
  await op.race(create().catch(() => {}));
}

/** Awaits a command to a world, and throws DocumentGone if the world ends first. */
export async function inWorld<Value>(
  op: Operation,
  world: World,
  send: () => Promise<Value>,
): Promise<Value> {
  op.throwIfStopped();
  let stopListening = (): void => {};
  const gone = new Promise<never>((_, reject) => {
    if (world.isGone) reject(new DocumentGone());
    // An answer that came just before the end is still on its way through the promises.
    stopListening = world.onGone(() => setImmediate(() => reject(new DocumentGone())));
  });
  try {
    return await op.race(world.isGone ? gone : Promise.race([send(), gone]));
  } catch (error) {
    const isGone =
      error instanceof DocumentGone ||
      error instanceof SessionClosedError ||
      (error instanceof ProtocolError && GONE.test(error.message));
    if (!isGone) throw error;
    throw op.page.closedBecause ? new Error(`${op.page.closedBecause}.`) : new DocumentGone();
  } finally {
    stopListening();
  }
}

export async function callAgentRaw<Method extends keyof Agent>(
  op: Operation,
  world: World,
  method: Method,
  args: Parameters<Agent[Method]>,
  returnByValue: boolean,
): Promise<Protocol.Runtime.RemoteObject> {
  const { result, exceptionDetails } = await inWorld(op, world, () =>
    world.session.send('Runtime.callFunctionOn', {
      functionDeclaration: `(method, args) => ${AGENT_NAME}[method](...args)`,
      uniqueContextId: world.uniqueId,
      arguments: [{ value: method }, { value: args }],
      awaitPromise: true,
      returnByValue,
    }),
  );
  if (!exceptionDetails) return result;
  const description = exceptionDetails.exception?.description ?? exceptionDetails.text;
  // The world exists a moment before our script has run in it.
  if (description.includes(`${AGENT_NAME} is not defined`)) throw new DocumentGone();
  throw new Error(`CSTesting's script in the page failed: ${description}`);
}

/** Calls our script in the page, with the types that it declares. */
export async function callAgent<Method extends keyof Agent>(
  op: Operation,
  world: World,
  method: Method,
  ...args: Parameters<Agent[Method]>
): Promise<Awaited<ReturnType<Agent[Method]>>> {
  const result = await callAgentRaw(op, world, method, args, true);
  return result.value as Awaited<ReturnType<Agent[Method]>>;
}

/** Resolves to undefined if the document goes away first. */
export async function unlessGone<Value>(command: Promise<Value>): Promise<Value | undefined> {
  try {
    return await command;
  } catch (error) {
    if (error instanceof DocumentGone) return undefined;
    throw error;
  }
}
