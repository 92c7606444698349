import { currentScope } from '../engine/scope';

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
  const error = new Error(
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
