import type { RunStart, TestDescription, TestResult } from '../../engine/results';
import type { ReportContext } from '../context';
import { formatDuration, placeOf } from '../format';
import type { Reporter } from '../reporter';
import { heldOutput } from './held-output';
import { openingLine } from './opening';
import { Progress } from './progress';
import { StatusLine } from './status-line';
import { colorsFor, oneLine, type Colors } from './style';

/** For a terminal that does not tell its width. */
const USUAL_COLUMNS = 80;

/** A line for each test as it ends and, on a terminal, the run's progress below them. */
export class ListReporter implements Reporter {
  readonly name = 'list';
  private readonly colors: Colors;
  private progress = new Progress(0);
  private statusLine: StatusLine | undefined;
  private isSideBySide = false;
  private heading: string | undefined;

  constructor(private readonly context: ReportContext) {
    this.colors = colorsFor(context.columns !== undefined);
  }

  onRunStart(run: RunStart): void {
    this.isSideBySide = run.workers > 1;
    this.progress = new Progress(run.total);
    this.context.write(openingLine(run, this.colors));
    if (this.context.columns !== undefined && process.env.TERM !== 'dumb') {
      this.statusLine = new StatusLine((text) => this.context.write(text));
    }
  }

  onTestStart(test: TestDescription): void {
    this.progress.start(test);
    // What a lone test prints is shown live, and belongs under its heading.
    this.print(this.isSideBySide ? '' : this.headingIfNew(test));
  }

  onTestEnd(test: TestResult): void {
    this.progress.end(test);
    const output = this.isSideBySide ? heldOutput(test, this.colors) : '';
    this.print(`${this.headingIfNew(test)}  ${this.testLine(test)}\n${output}`);
  }

  onRunEnd(): void {
    this.statusLine?.close();
  }

  private print(lines: string): void {
    const { context, statusLine } = this;
    if (lines && statusLine) statusLine.print(lines);
    else if (lines) context.write(lines);
    statusLine?.show(this.progress.describe(context.columns || USUAL_COLUMNS, this.colors));
  }

  private headingIfNew(test: TestDescription): string {
    const heading = placeOf(test);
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
}
