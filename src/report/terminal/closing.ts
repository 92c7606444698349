import type { RunResult } from '../../engine/results';
import { errorText, formatDuration, fullTitle, totalsLine } from '../format';
import { printable } from '../text';
import { indent, oneLine, type Colors } from './style';

export function describeWarning(warning: string, { yellow }: Colors): string {
  return `${yellow('Warning:')} ${warning}`;
}

/** A flaky test is green in the totals, so this is the only place that says what went wrong. */
export function describeFlaky({ tests }: RunResult, { dim, yellow }: Colors): string[] {
  return tests
    .filter((test) => test.flaky)
    .map((test) => {
      const heading = `${yellow('Passed only on a retry:')} ${oneLine(fullTitle(test))}`;
      const [error] = test.earlierAttempts.flatMap(({ errors }) => errors);
      if (!error) return heading;
      const [firstLine = ''] = printable(errorText(error)).split('\n');
      return `${heading}\n${indent(dim(firstLine), '   ')}`;
    });
}

export function closingLines(
  result: RunResult,
  reportFile: string | undefined,
  { bold, cyan, green, red, yellow }: Colors,
): string {
  const calm = result.interrupted || result.passed === 0 ? yellow : green;
  const paint = result.failed > 0 ? red : calm;
  const lines = [bold(paint(totalsLine(result)))];
  if (result.interrupted) lines.unshift(yellow('The run was interrupted.'));
  if (result.flaky > 0) lines.push(yellow(`Flaky: ${result.flaky}`));
  lines.push(`Duration: ${formatDuration(result.duration)}`);
  if (reportFile) lines.push(`Report: ${cyan(reportFile)}`);
  return lines.join('\n');
}
