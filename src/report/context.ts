import type { TestResult } from '../engine/results';

/** What the built-in reporters need to know of the run that they serve. */
export interface ReportContext {
  /** Absolute. It may not exist yet. */
  outputDir: string;
  /** Writes to the real standard output, past the capturing of tests' output. */
  write(text: string): void;
  /** The terminal's width, if standard output is one. */
  columns: number | undefined;
  /** The command line that runs this test again, if there is one. */
  rerunCommand(test: TestResult): string | undefined;
}
