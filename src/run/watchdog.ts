import { url as debuggerUrl } from 'node:inspector';
import path from 'node:path';
import { isMainThread, Worker } from 'node:worker_threads';
import { currentScope, type Scope } from '../engine/scope';
import { callSite } from '../engine/source';
import { clearInterval, setInterval } from '../support/timers';

const BEAT_INTERVAL = 250;
/** How long past its timeout a loop may run. One that ends by then only fails its own test. */
const PATIENCE = 2_000;

export interface WatchdogData {
  /** When the event loop last turned, in ms since 1970. */
  heartbeat: BigInt64Array;
  /** What to run on the main thread when it has not turned for a while. */
  probe: string;
}

/** `site` is where the thread is stuck. The handler must end the process: nothing else can. */
export type StuckHandler = (scope: Scope | undefined, site: Error) => void;

let lastId = 0;

/**
 * No timer fires during an endless synchronous loop. A second thread notices the silence, and
 * interrupts the loop through the inspector, which lets this one look at itself.
 */
export function startWatchdog(timeout: number, onStuck: StuckHandler): () => void {
  // A breakpoint looks the same.
  if (!isMainThread || debuggerUrl() !== undefined) return () => {};
  const heartbeat = new BigInt64Array(new SharedArrayBuffer(8));
  let lastBeat = 0;
  let suspect: { scope: Scope | undefined; since: number } | undefined;
  const beat = (): void => {
    lastBeat = performance.now();
    suspect = undefined;
    Atomics.store(heartbeat, 0, BigInt(Math.round(performance.timeOrigin + lastBeat)));
  };
  beat();
  const timer = setInterval(beat, BEAT_INTERVAL).unref();

  const name = `cstesting.watchdog.${++lastId}`;
  const probe = (): void => {
    const scope = currentScope();
    const now = performance.now();
    // A long blocking call, such as execSync, is probed only as it returns. A loop is seen twice.
    if (!suspect || suspect.scope !== scope) suspect = { scope, since: now };
    const deadline =
      scope?.isOpen || scope?.cutShortBy ? scope.deadline : lastBeat + (timeout || Infinity);
    if (now > deadline + PATIENCE && now > suspect.since + BEAT_INTERVAL)
      onStuck(scope, callSite());
  };
  Reflect.set(globalThis, Symbol.for(name), probe);

  const workerData: WatchdogData = { heartbeat, probe: `globalThis[Symbol.for('${name}')]?.()` };
  const worker = new Worker(path.join(__dirname, 'watchdog-thread.js'), {
    workerData,
    execArgv: [],
    env: {},
  });
  // A Node built without the inspector runs without this safety net.
  worker.on('error', () => {}).unref();
  return () => {
    clearInterval(timer);
    Reflect.deleteProperty(globalThis, Symbol.for(name));
    void worker.terminate();
  };
}
