import type { RunResult } from '../engine/results';

export const RESULTS_FILE = 'results.json';

/** Goes up when a reader of older files would misread a new one. */
export const RESULTS_VERSION = 1;

export function renderJson(result: RunResult): string {
  return `${JSON.stringify({ version: RESULTS_VERSION, ...result })}\n`;
}
