import type { RunResult } from '../../engine/results';
import { totalsLine } from '../format';

export function renderHtml(result: RunResult): string {
  return `<!doctype html><title>Test report</title><p>${totalsLine(result)}</p>\n`;
}
