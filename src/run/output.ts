import { currentScope } from '../engine/scope';
import type { Secrets } from '../engine/secrets';
import { clearTimeout, setTimeout } from '../support/timers';

type Write = (chunk: string | Uint8Array, ...rest: unknown[]) => boolean;

const STREAMS = [process.stdout, process.stderr];

const BATCH_TIME = 30;

/** A reader that has gone, as `| head` does, is no failure, and reporting it would be one more write. */
export function tolerateClosedOutput(): void {
  for (const stream of STREAMS) stream.off('error', ignore).on('error', ignore);
}

function ignore(): void {}

const writeNow: (text: string) => void = process.stdout.write.bind(process.stdout);
let batch: { text: string; timer?: NodeJS.Timeout } | undefined;

/** Writes past any capturing. While tests run, lines for a pipe or file go out in batches. */
export function writeToTerminal(text: string): void {
  if (!batch) return writeNow(text);
  batch.text += text;
  batch.timer ??= setTimeout(flushTerminal, BATCH_TIME).unref();
}

export function flushTerminal(): void {
  if (!batch?.text) return;
  const { text, timer } = batch;
  batch = { text: '' };
  clearTimeout(timer);
  writeNow(text);
}

/**
 * Records what tests print in their results, until the returned function is called. With
 * `holdBack`, it goes nowhere else, and the reporter prints it in one piece.
 */
export function captureOutput(holdBack: boolean, secrets: Secrets): () => void {
  const restorers = STREAMS.map((stream) => {
    const original = Reflect.get(stream, 'write') as Write;
    let isCapturing = true;
    const capture: Write = (chunk, ...rest) => {
      flushTerminal();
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
  // One write for each of thousands of quick tests would take longer than the tests.
  if (!process.stdout.isTTY) batch ??= { text: '' };
  return () => {
    flushTerminal();
    batch = undefined;
    for (const restore of restorers) restore();
  };
}
