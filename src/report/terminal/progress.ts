import type { TestDescription, TestResult } from '../../engine/results';
import { oneLine, type Colors } from './style';

/** How far a run has come, in one line. */
export class Progress {
  private readonly running = new Map<string, string>();
  private ended = 0;
  private failed = 0;

  constructor(private readonly planned: number) {}

  start({ id, title }: TestDescription): void {
    this.running.set(id, title);
  }

  end({ id, status }: TestResult): void {
    this.running.delete(id);
    this.ended++;
    if (status === 'failed') this.failed++;
  }

  describe(columns: number, { cyan, dim, red }: Colors): string {
    // Data rows and failed hooks add to what was planned.
    const total = Math.max(this.planned, this.ended + this.running.size);
    const count = `[${this.ended}/${total}]`;
    const failures = this.failed > 0 ? ` ${this.failed} failed` : '';
    const [longestRunning] = this.running.values();
    if (longestRunning === undefined) return cyan(count) + red(failures);

    const others = this.running.size > 1 ? ` and ${this.running.size - 1} more` : '';
    const room = Math.max(1, columns - `${count}${failures} › ${others}… `.length - 1);
    const title = oneLine(longestRunning);
    const fitted = title.length > room ? `${title.slice(0, room)}…` : title;
    return cyan(count) + red(failures) + dim(` › ${fitted}${others}`);
  }
}
