import { stripVTControlCharacters } from 'node:util';
import type { RunResult, RunStart, TestDescription, TestResult } from '../../engine/results';
import type { ReportContext } from '../context';
import { countOf, formatDuration, placeOf } from '../format';
import type { Reporter } from '../reporter';
import { closingLines, describeFlaky, describeWarning } from './closing';
import { describeFailures } from './failures';
import { colorsFor, oneLine, type Colors } from './style';

/** A line for each test as it ends, then the failures and the totals. */
export class ListReporter implements Reporter {
  readonly name = 'list';
  private readonly colors: Colors;
  private readonly shownWarnings = new Set<string>();
  private readonly listedAsNotFailed = new Set<string>();
  private isSideBySide = false;
  private heading: string | undefined;

  constructor(
    private readonly context: ReportContext,
    private readonly writtenFiles: readonly string[],
  ) {
    this.colors = colorsFor(context.columns !== undefined);
  }

  onRunStart({ total, workers, warnings }: RunStart): void {
    this.isSideBySide = workers > 1;
    const pace = this.isSideBySide ? `, up to ${workers} at a time` : '';
    const opening = this.colors.dim(`Running ${countOf(total, 'test')}${pace}`);
    this.context.write(`${[...this.newWarnings(warnings), opening].join('\n')}\n`);
  }

  onTestStart(test: TestDescription): void {
    // What a lone test prints is shown live, and belongs under its heading.
    const heading = this.isSideBySide ? '' : this.headingIfNew(test);
    if (heading) this.context.write(heading);
  }

  onTestEnd(test: TestResult): void {
    if (test.status !== 'failed') this.listedAsNotFailed.add(test.id);
    const output = this.isSideBySide ? this.heldOutput(test) : '';
    this.context.write(`${this.headingIfNew(test)}  ${this.testLine(test)}\n${output}`);
  }

  onRunEnd(result: RunResult): void {
    const { colors } = this;
    const blocks = [
      ...describeFailures(result.tests, {
        colors,
        rerunCommand: (test) => this.context.rerunCommand(test),
        failedLate: (test) => this.listedAsNotFailed.has(test.id),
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

  private headingIfNew(test: TestDescription): string {
    const heading = placeOf(test).join(' › ');
    if (heading === this.heading) return '';
    this.heading = heading;
    return heading ? `\n${this.colors.bold(oneLine(heading))}\n` : '\n';
  }

  private testLine(test: TestResult): string {
    const { dim, green, red, yellow } = this.colors;
    const title = oneLine(test.title);
    if (test.status === 'skipped') {
      const reason = test.skipReason ? `: ${oneLine(test.skipReason)}` : '';
      return `${yellow('-')} ${title} ${dim(`(skipped${reason})`)}`;
    }
    const attempts = test.earlierAttempts.length + 1;
    const retries = attempts > 1 ? `, ${attempts} attempts` : '';
    const facts = dim(`(${formatDuration(test.duration)}${retries})`);
    if (test.status === 'failed') return `${red(`✗ ${title}`)} ${facts}`;
    return `${green('✓')} ${title} ${facts}${test.flaky ? yellow(' flaky') : ''}`;
  }

  private heldOutput(test: TestResult): string {
    const printed = [...test.earlierAttempts, test].flatMap(({ output }) =>
      output ? output.replace(/\r?\n$/, '').split(/\r?\n/) : [],
    );
    const { dim, isColorSupported, reset } = this.colors;
    // A colour that a test leaves switched on must not spill into the lines that follow.
    const contain = isColorSupported ? reset : stripVTControlCharacters;
    return printed.map((line) => `    ${dim('│')} ${contain(line)}\n`).join('');
  }
}
