/** Everything here is plain data: it goes to reporters and into results.json unchanged. */

export type TestStatus = 'passed' | 'failed' | 'skipped';

export interface SourceLocation {
  /** Relative to the working folder, with forward slashes. */
  file: string;
  line: number;
  column: number;
}

export interface TestError {
  name: string;
  /** Plain text. A failed comparison has its diff here. */
  message: string;
  /** The `at …` lines that are in users' code. */
  stack?: string;
  location?: SourceLocation;
  /** The source around `location`. */
  codeFrame?: string;
}

export interface Annotation {
  type: string;
  description?: string;
}

export interface Attachment {
  name: string;
  contentType: string;
  /** Base64. */
  body: string;
}

export type StepKind = 'hook' | 'step' | 'browser' | 'request';

export interface StepResult {
  title: string;
  kind: StepKind;
  status: 'passed' | 'failed';
  /** Milliseconds after the start of the attempt. */
  start: number;
  duration: number;
  steps: StepResult[];
  /** It failed, but the test caught the error and went on. */
  caught?: true;
  /** The page after the step, as a base64 JPEG, when tracing. */
  picture?: string;
}

/** What one page looked like when a test failed. */
export interface Evidence {
  url: string;
  /** A base64 PNG; absent if the page could not be drawn. */
  screenshot?: string;
  consoleErrors: string[];
  failedRequests: string[];
}

export interface AttemptResult {
  status: TestStatus;
  duration: number;
  /** The first is the primary one. */
  errors: TestError[];
  steps: StepResult[];
  /** What the test printed. */
  output: string;
  attachments: Attachment[];
  evidence: Evidence[];
}

/** What is known of a test before it runs. */
export interface TestDescription {
  id: string;
  title: string;
  /** The method's name, where the title is a description. */
  name?: string;
  suite: string;
  file: string;
  tags: string[];
}

/** A test with its last attempt. A failed hook or a file that did not load is an entry too. */
export interface TestResult extends TestDescription, AttemptResult {
  /** Passed, but only on a retry. */
  flaky: boolean;
  skipReason?: string;
  annotations: Annotation[];
  earlierAttempts: AttemptResult[];
}

export interface RunResult {
  passed: number;
  failed: number;
  skipped: number;
  /** Passed on a retry; also counted in `passed`. */
  flaky: number;
  total: number;
  duration: number;
  /** An ISO date and time. */
  startedAt: string;
  interrupted: boolean;
  /** The primary error of each failed test. */
  errors: { suite: string; test: string; error: TestError }[];
  warnings: string[];
  tests: TestResult[];
  /** Set if this is one part of a run. */
  shard?: Shard;
}

export interface Shard {
  /** From 1. */
  index: number;
  total: number;
  /** The same for all shards that divided the same tests in the same way. */
  fingerprint: string;
}

export interface RunStart {
  /** Tests planned. Data rows and failed hooks can add to it. */
  total: number;
  /** How many tests may run at once. Above 1, their output is held back until they end. */
  workers: number;
  warnings: string[];
}

export type RunEvent =
  | { type: 'runStart'; run: RunStart }
  | { type: 'testStart'; test: TestDescription }
  | { type: 'testEnd'; test: TestResult }
  /** A test that had ended was failed by an error that came late. */
  | { type: 'testAmended'; test: TestResult };

export type RunFacts = Pick<
  RunResult,
  'duration' | 'startedAt' | 'interrupted' | 'warnings' | 'shard'
>;

export function summarize(tests: TestResult[], facts: RunFacts): RunResult {
  const count = (status: TestStatus): number =>
    tests.filter((test) => test.status === status).length;
  const errors = tests.flatMap(({ suite, title, status, errors: [error] }) =>
    status === 'failed' && error ? [{ suite, test: title, error }] : [],
  );
  return {
    passed: count('passed'),
    failed: count('failed'),
    skipped: count('skipped'),
    flaky: tests.filter((test) => test.flaky).length,
    total: tests.length,
    ...facts,
    errors,
    tests,
  };
}
