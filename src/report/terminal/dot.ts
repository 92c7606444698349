import type { RunStart, TestResult } from '../../engine/results';
import type { ReportContext } from '../context';
import { fullTitle } from '../format';
import type { Reporter } from '../reporter';
import { heldOutput } from './held-output';
import { openingLine } from './opening';
import { colorsFor, oneLine, type Colors } from './style';
import { watchOutput } from './watch-output';

const MAX_ROW_LENGTH = 80;

/** A character for each test as it ends. */
export class DotReporter implements Reporter {
  readonly name = 'dot';
  private readonly colors: Colors;
  private isSideBySide = false;
  private marksInRow = 0;
  private isLineTaken = false;
  private stopWatching: (() => void) | undefined;

  constructor(private readonly context: ReportContext) {
    this.colors = colorsFor(context.columns !== undefined);
  }

  onRunStart(run: RunStart): void {
    this.isSideBySide = run.workers > 1;
    this.context.write(openingLine(run, this.colors));
    // What tests print gets lines of its own.
    this.stopWatching = watchOutput([process.stdout, process.stderr], {
      before: () => this.endRow(),
      after: (hasEndedLine) => (this.isLineTaken = !hasEndedLine),
    });
  }

  onTestEnd(test: TestResult): void {
    this.context.write(`${this.isLineTaken ? '\n' : ''}${this.markOf(test)}`);
    this.isLineTaken = false;
    this.marksInRow++;
    const output = this.isSideBySide ? heldOutput(test, this.colors) : '';
    if (output || this.marksInRow === MAX_ROW_LENGTH) this.endRow();
    if (output) this.context.write(`  ${oneLine(fullTitle(test))}\n${output}`);
  }

  onRunEnd(): void {
    this.stopWatching?.();
    this.endRow();
  }

  private markOf({ status, flaky }: TestResult): string {
    const { green, red, yellow } = this.colors;
    if (flaky) return yellow('~');
    return { passed: green('.'), failed: red('F'), skipped: yellow('-') }[status];
  }

  private endRow(): void {
    if (this.marksInRow > 0) this.context.write('\n');
    this.marksInRow = 0;
  }
}
