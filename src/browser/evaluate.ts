import type { Protocol } from 'devtools-protocol';
import type { Query } from '../injected/protocol';
import { show } from '../support/rules';
import { followingNavigation } from './delivery';
import type { Frame, World } from './frame';
import { findDocument, RETRY_PAUSE } from './locate';
import { Expired, type Operation } from './operation';
import { fromRemote, hasOpaqueParts, MAKE_PLAIN } from './remote-value';
import { toPageScript, type PageScript } from './script-source';
import { inWorld, unlessGone, worldOf } from './world-calls';

const SERIALIZATION = { serialization: 'deep', additionalParameters: { maxNodeDepth: 0 } } as const;

let lastObjectGroup = 0;

export async function evaluate(
  op: Operation,
  frames: Query[],
  script: unknown,
  args: unknown[],
): Promise<unknown> {
  const source = toPageScript(script, args);
  const at = await findDocument(op, frames);
  let value: unknown;
  await followingNavigation(op, at, async () => {
    value = await runScript(op, at.frame, source, () => {
      op.nextStage(op.options.navigationTimeout);
      op.setup.letOthersRun();
    });
    return true;
  });
  return value;
}

/** Polls from Node, so that a page which fakes its timers cannot stall it. */
export async function waitForFunction(
  op: Operation,
  frames: Query[],
  script: unknown,
  args: unknown[],
): Promise<unknown> {
  const source = toPageScript(script, args);
  for (;;) {
    const { frame } = await findDocument(op, frames);
    const value = await unlessGone(runScript(op, frame, source));
    if (value) return value;
    op.tryAgainAfter(`the function still gives ${show(value)}`);
    await op.sleep(RETRY_PAUSE);
  }
}

async function runScript(
  op: Operation,
  frame: Frame,
  script: PageScript,
  onPending?: () => void,
): Promise<unknown> {
  const world = await worldOf(op, frame, 'main');
  const objectGroup = `cstesting-${++lastObjectGroup}`;
  const callOn = async (
    { objectId }: Protocol.Runtime.RemoteObject,
    functionDeclaration: string,
  ): Promise<Protocol.Runtime.RemoteObject> =>
    resultOf(op, world, () =>
      world.session.send('Runtime.callFunctionOn', {
        objectId,
        functionDeclaration,
        awaitPromise: true,
        serializationOptions: SERIALIZATION,
      }),
    );
  try {
    if (script.replMode) onPending?.();
    let result = await resultOf(op, world, () =>
      world.session.send('Runtime.evaluate', {
        ...script,
        objectGroup,
        uniqueContextId: world.uniqueId,
        userGesture: true,
        serializationOptions: SERIALIZATION,
      }),
    );
    if (result.subtype === 'promise') {
      onPending?.();
      result = await callOn(result, 'function () { return this; }').catch((error: unknown) => {
        if (!(error instanceof Expired)) throw error;
        throw new Expired(error.timeout, 'the promise that the script gave has not settled');
      });
    }
    if (result.deepSerializedValue && hasOpaqueParts(result.deepSerializedValue)) {
      result = await callOn(result, MAKE_PLAIN);
    }
    return result.deepSerializedValue && fromRemote(result.deepSerializedValue);
  } finally {
    world.session.sendAndForget('Runtime.releaseObjectGroup', { objectGroup });
  }
}

async function resultOf(
  op: Operation,
  world: World,
  send: () => Promise<Protocol.Runtime.EvaluateResponse>,
): Promise<Protocol.Runtime.RemoteObject> {
  const { result, exceptionDetails } = await inWorld(op, world, send);
  if (!exceptionDetails) return result;
  throw new Error(`the script threw ${describeException(exceptionDetails)}`);
}

export function describeException({ exception, text }: Protocol.Runtime.ExceptionDetails): string {
  if (!exception) return text;
  if (exception.subtype === 'error')
    return (exception.description ?? text).split('\n    at ')[0] ?? '';
  return exception.preview
    ? describeObject(exception)
    : (exception.description ?? show(exception.value));
}

export function describeObject({
  preview,
  description,
  value,
}: Protocol.Runtime.RemoteObject): string {
  if (!preview || preview.subtype) return description ?? String(value);
  return `{ ${preview.properties.map((field) => `${field.name}: ${field.value}`).join(', ')} }`;
}
