import type { RunResult } from '../engine/results';

export const EXIT = { passed: 0, failed: 1, usage: 2, interrupted: 130 } as const;

export function exitCodeOf(result: RunResult): number {
  if (result.interrupted) return EXIT.interrupted;
  return result.failed > 0 ? EXIT.failed : EXIT.passed;
}
