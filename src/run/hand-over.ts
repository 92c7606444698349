import type { TestClass } from '../classes/declarations';
import { currentScope } from '../engine/scope';
import { readSource } from '../loader/compile';
import type { Layer } from './settings';

/** What a file asked for by calling a runner at its top level. */
export interface HandedOver {
  classes?: TestClass[];
  files?: string[];
  options: Layer;
}

const PARKED_AFTER = 100;

let receiver: ((request: HandedOver) => void) | undefined;

/**
 * While a run is loading files, a file's own call of a runner joins that run. Such a call never
 * resolves: the result and the exit code belong to the outer run.
 */
export function handOver(request: HandedOver): Promise<never> | undefined {
  if (!receiver || currentScope()) return undefined;
  receiver(request);
  return new Promise<never>(() => {});
}

/** Loads a file, and collects what it hands over. */
export async function loadReceiving(
  load: () => Promise<unknown>,
): Promise<{ exports: unknown; requests: HandedOver[] }> {
  const requests: HandedOver[] = [];
  // A file that awaits its call at the top level will never finish loading.
  const parked = new Promise<undefined>((resolve) => {
    receiver = (request) => {
      requests.push(request);
      setTimeout(() => resolve(undefined), PARKED_AFTER);
    };
  });
  try {
    return { exports: await Promise.race([load(), parked]), requests };
  } finally {
    receiver = undefined;
  }
}

/** For a file that has stopped for good at `await …run()`: tests further down would be lost. */
export function checkNothingFollows(file: string): void {
  const [, rest = ''] =
    /\bawait\s+(?:\w+\.)?run(?:ConfigFile)?\(([^]*)/.exec(readSource(file)) ?? [];
  if (!/@CSTest|\b(it|test|describe|run|runConfigFile)\(/.test(rest)) return;
  throw new Error(
    'Under the command line a file stops at its first awaited run(), and this one has tests after ' +
      'that. Declare them all first, and run them in one call.',
  );
}
