import { currentScope } from '../engine/scope';
import type { Secrets } from '../engine/secrets';

type Write = (chunk: string | Uint8Array, ...rest: unknown[]) => boolean;

const STREAMS = [process.stdout, process.stderr];

/** Writes past any capturing. */
export const writeToTerminal: (text: string) => void = process.stdout.write.bind(process.stdout);

/**
 * Records what tests print in their results, until the returned function is called. With
 * `holdBack`, it goes nowhere else, and the reporter prints it in one piece.
 */
export function captureOutput(holdBack: boolean, secrets: Secrets): () => void {
  const restorers = STREAMS.map((stream) => {
    const original = Reflect.get(stream, 'write') as Write;
    let isCapturing = true;
    const capture: Write = (chunk, ...rest) => {
      const scope = isCapturing ? currentScope() : undefined;
      // Another run's tests, when runs are nested, have a capture of their own.
      if (scope?.attempt.setup.secrets !== secrets) return original.call(stream, chunk, ...rest);
      const { attempt, cutShortBy } = scope;
      const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
      const isRecorded = !attempt.hasEnded && !cutShortBy;
      if (isRecorded) attempt.print(text);
      // What a timed-out test prints later would pass for the next test's.
      if (cutShortBy || (isRecorded && holdBack && attempt.setup.isTest)) {
        const done = rest.at(-1);
        if (typeof done === 'function') process.nextTick(done);
        return true;
      }
      const masked = secrets.mask(text);
      return original.call(stream, masked === text ? chunk : masked, ...rest);
    };
    Reflect.set(stream, 'write', capture);
    return () => {
      isCapturing = false;
      // Something else may have wrapped ours meanwhile, and then ours stays as a mere passage.
      if (Reflect.get(stream, 'write') === capture) Reflect.set(stream, 'write', original);
    };
  });
  return () => restorers.forEach((restore) => restore());
}
