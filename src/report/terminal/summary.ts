import type { RunResult, RunStart, TestResult } from '../../engine/results';
import type { ReportContext } from '../context';
import type { Reporter } from '../reporter';
import { closingLines, describeFlaky, describeWarning } from './closing';
import { describeFailures } from './failures';
import { colorsFor, type Colors } from './style';

/** The warnings, the failures and the totals. It comes with any choice of reporters. */
export class SummaryReporter implements Reporter {
  readonly name = 'summary';
  private readonly colors: Colors;
  private readonly shownWarnings = new Set<string>();
  private readonly endedAsNotFailed = new Set<string>();

  constructor(
    private readonly context: ReportContext,
    private readonly writtenFiles: readonly string[],
  ) {
    this.colors = colorsFor(context.columns !== undefined);
  }

  onRunStart({ warnings }: RunStart): void {
    for (const warning of this.newWarnings(warnings)) this.context.write(`${warning}\n`);
  }

  onTestEnd(test: TestResult): void {
    if (test.status !== 'failed') this.endedAsNotFailed.add(test.id);
  }

  onRunEnd(result: RunResult): void {
    const { colors } = this;
    const blocks = [
      ...describeFailures(result.tests, {
        colors,
        rerunCommand: (test) => this.context.rerunCommand(test),
        failedLate: (test) => this.endedAsNotFailed.has(test.id),
      }),
      ...describeFlaky(result, colors),
      ...this.newWarnings(result.warnings),
      closingLines(result, this.writtenFiles[0], colors),
    ];
    this.context.write(`\n${blocks.join('\n\n')}\n`);
  }

  private newWarnings(warnings: string[]): string[] {
    const fresh = [...new Set(warnings)].filter((warning) => !this.shownWarnings.has(warning));
    for (const warning of fresh) this.shownWarnings.add(warning);
    return fresh.map((warning) => describeWarning(warning, this.colors));
  }
}
