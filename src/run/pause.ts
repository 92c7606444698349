import type { Attempt } from '../engine/attempt';
import { writeToTerminal } from './output';

let queue: Promise<void> = Promise.resolve();

export function canPause(): boolean {
  return process.stdin.isTTY === true;
}

/** Waits for Enter before the test's teardown. Tests that run side by side take turns. */
export function pauseOnFailure(attempt: Attempt, interruption: AbortSignal): Promise<void> {
  const pause = (): Promise<void> =>
    new Promise((resolve) => {
      if (interruption.aborted) return resolve();
      const [error] = attempt.toResult().errors;
      const title = attempt.setup.secrets.mask(attempt.setup.test.title);
      writeToTerminal(
        `\n"${title}" failed: ${error?.message}\n\nIts browser stays as it is. Press Enter to go on. `,
      );
      const goOn = (): void => {
        process.stdin.off('data', goOn).off('end', goOn).pause();
        interruption.removeEventListener('abort', goOn);
        resolve();
      };
      process.stdin.on('data', goOn).on('end', goOn).resume();
      interruption.addEventListener('abort', goOn);
    });
  queue = queue.then(pause);
  return queue;
}
