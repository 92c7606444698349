import type { RunResult, TestResult } from '../../engine/results';
import { shorten } from '../../engine/shorten';
import { countOf, errorText, formatDuration, fullTitle, totalsLine } from '../format';
import { printable } from '../text';

/** Enough to see what happened, without doubling the size of a large report. */
const MAX_PLAIN_ROWS = 200;
const MAX_PLAIN_LENGTH = 1_000;

/** The part of the page that is written as HTML, and so shows where scripts are blocked. */
export interface Overview {
  verdict: string;
  totals: string;
  duration: string;
  startedAtInUtc: string;
  /** Of the tests that ran. */
  passRate: string;
  /** The ring's arcs, in hundredths of its length. */
  arcs: { outcome: string; start: number; length: number }[];
  plainRows: { status: string; title: string; note: string }[];
  plainRowsLeftOut: number;
}

export function toOverview(result: RunResult): Overview {
  const failuresFirst = result.tests.toSorted(
    (a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'),
  );
  const plainRows = failuresFirst.slice(0, MAX_PLAIN_ROWS).map((test) => ({
    status: test.status,
    title: brief(fullTitle(test)),
    note: brief(noteOf(test)),
  }));
  const ran = result.passed + result.failed;
  return {
    verdict: verdictOf(result),
    totals: totalsLine(result),
    duration: formatDuration(result.duration),
    startedAtInUtc: new Date(result.startedAt).toUTCString(),
    // Rounded down: one failure among thousands must not read as 100%.
    passRate: ran > 0 ? `${Math.floor((result.passed * 100) / ran)}%` : '–',
    arcs: arcsOf(result),
    plainRows,
    plainRowsLeftOut: result.tests.length - plainRows.length,
  };
}

function verdictOf({ passed, failed, skipped, total, interrupted }: RunResult): string {
  if (failed > 0) return `${failed} of ${countOf(total, 'test')} failed`;
  if (interrupted) return `Interrupted after ${passed} of ${countOf(total, 'test')}`;
  if (passed === 0) return 'No tests ran';
  if (skipped > 0) return `${countOf(passed, 'test')} passed, ${skipped} skipped`;
  return passed === 1 ? '1 test passed' : `All ${passed} tests passed`;
}

function noteOf({ errors: [error], skipReason }: TestResult): string {
  return error ? errorText(error) : (skipReason ?? '');
}

function brief(text: string): string {
  return printable(shorten(text, MAX_PLAIN_LENGTH));
}

function arcsOf({ passed, failed, skipped, flaky, total }: RunResult): Overview['arcs'] {
  const counts = Object.entries({ failed, flaky, passed: passed - flaky, skipped });
  // A rare outcome still gets an arc that can be seen.
  const weights = counts
    .filter(([, count]) => count > 0)
    .map(([outcome, count]) => ({ outcome, weight: Math.max(count, total / 100) }));
  const whole = weights.reduce((sum, { weight }) => sum + weight, 0);
  let end = 0;
  return weights.map(({ outcome, weight }) => {
    const arc = { outcome, start: end, length: (weight * 100) / whole };
    end += arc.length;
    return arc;
  });
}
