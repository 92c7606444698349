import { ExitRefused } from '../engine/errors';
import { currentScope } from '../engine/scope';
import { sleep } from '../support/timers';
import { flushTerminal } from './output';

const STRAGGLER_TIME = 1_000;
/** Timers and requests end by themselves. Servers and sockets may stay open for ever. */
const PENDING_WORK = /^(Timeout|Immediate)$|Req/;

export type StrayErrorHandler = (title: string, error: unknown) => void;

interface Guarded {
  onStrayError: StrayErrorHandler;
  /** The process is the run's alone, so nothing in it may call process.exit. */
  ownsProcess: boolean;
}

/** Innermost last. Runs can nest, or overlap. */
const guarded: Guarded[] = [];
let realExit: typeof process.exit | undefined;

function route(error: unknown): void {
  const scope = currentScope();
  if (scope) scope.crash(error);
  else guarded.at(-1)?.onStrayError('An error outside any test', error);
}

function refuseExit(code?: number | string | null): never {
  const scope = currentScope();
  if (!scope && realExit && !guarded.some((run) => run.ownsProcess)) return realExit(code);
  const error = new ExitRefused(
    `process.exit(${code ?? ''}) was called. It would have ended the run without its results.`,
  );
  // Also when the caller swallows what is thrown.
  scope?.crash(error);
  throw error;
}

/** Turns whatever would end the process into a failure, until the returned function is called. */
export function guardProcess(run: Guarded): () => void {
  if (guarded.push(run) === 1) {
    realExit = Reflect.get(process, 'exit');
    Reflect.set(process, 'exit', refuseExit);
    process.on('uncaughtException', route).on('unhandledRejection', route);
  }
  return () => {
    guarded.splice(guarded.indexOf(run), 1);
    if (guarded.length > 0) return;
    Reflect.set(process, 'exit', realExit);
    process.off('uncaughtException', route).off('unhandledRejection', route);
  };
}

/** Ends the process past the guard, for a run that cannot end in any other way. */
export function forceExit(code: number): void {
  flushTerminal();
  realExit?.(code);
}

/**
 * Gives what tests have left running a moment to fail, while there is still a run to fail.
 * `before` is what was pending before the first test.
 */
export async function awaitStragglers(before: number): Promise<void> {
  const giveUpAt = performance.now() + STRAGGLER_TIME;
  while (countPendingWork() > before && performance.now() < giveUpAt) await sleep(10);
  await sleep(0);
}

export function countPendingWork(): number {
  return process.getActiveResourcesInfo().filter((kind) => PENDING_WORK.test(kind)).length;
}
