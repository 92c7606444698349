import type { RunResult, RunStart, TestDescription, TestResult } from '../engine/results';

/** Listens to a run, as a TestNG listener does. Every method is optional and may be async. */
export interface Reporter {
  /** What to call it if it throws. The default is its class's name, or its place in the list. */
  name?: string;
  onRunStart?(run: RunStart): unknown;
  /** Not called for a test that is skipped without starting. */
  onTestStart?(test: TestDescription): unknown;
  onTestEnd?(test: TestResult): unknown;
  /** `result` is final: a test that an error failed after its end has its new status here. */
  onRunEnd?(result: RunResult): unknown;
}
