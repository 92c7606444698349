import { describeError, isError, SkipSignal } from './errors';
import type {
  Annotation,
  Attachment,
  AttemptResult,
  Evidence,
  StepKind,
  StepResult,
  TestDescription,
  TestStatus,
} from './results';
import type { EvidenceSource, OpenStep } from './scope';
import type { Secrets } from './secrets';

const MAX_OUTPUT_LENGTH = 200_000;

export type TraceMode = 'off' | 'on' | 'retain-on-failure';

export interface AttemptSetup {
  test: TestDescription;
  /** From 1. */
  number: number;
  /** A test, as opposed to a hook that runs once for many tests. */
  isTest: boolean;
  /** Other tests of its group may be running at the same time. */
  sideBySide: boolean;
  trace: TraceMode;
  secrets: Secrets;
}

/** The record of one try at a test, or of one run of a hook that no single test owns. */
export class Attempt {
  readonly errors: unknown[] = [];
  readonly annotations: Annotation[] = [];
  readonly attachments: Attachment[] = [];
  /** Asked what they show when the attempt fails. */
  readonly evidenceSources = new Set<EvidenceSource>();
  /** Called if the test's body has ended well. They may still fail it. */
  readonly checksAfterBody: (() => void)[] = [];
  /** Another try could pass only because of what this one has left behind. */
  forbidsRetry = false;
  skipReason: string | undefined;
  /** Told of an error that arrives after the end. */
  onLateError: (() => void) | undefined;

  private readonly steps: StepResult[] = [];
  private readonly openSteps = new Set<OpenStep>();
  private readonly stepErrors = new Map<StepResult, unknown>();
  private readonly startedAt = performance.now();
  private evidence: Evidence[] | undefined;
  private duration: number | undefined;
  private output = '';
  private outputCut = 0;
  private controller: AbortController | undefined;
  private abortReason: Error | undefined;

  constructor(readonly setup: AttemptSetup) {}

  get hasEnded(): boolean {
    return this.duration !== undefined;
  }

  get status(): TestStatus {
    if (this.errors.length > 0) return 'failed';
    return this.skipReason === undefined ? 'passed' : 'skipped';
  }

  /** Aborts on a timeout or an interrupt, and at the end. Made on demand: few tests use it. */
  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.abortReason) this.controller.abort(this.abortReason);
    else if (this.hasEnded) this.controller.abort();
    return this.controller.signal;
  }

  abort(reason: Error): void {
    this.abortReason ??= reason;
    this.controller?.abort(reason);
  }

  /** Records what was thrown. It does not stop the test, so soft assertions use it too. */
  fail(error: unknown): void {
    if (error instanceof SkipSignal) {
      this.skipReason ??= error.message;
    } else if (!this.errors.includes(error)) {
      this.errors.push(error);
      if (this.hasEnded) this.onLateError?.();
    }
  }

  print(text: string): void {
    const room = Math.max(0, MAX_OUTPUT_LENGTH - this.output.length);
    this.output += text.slice(0, room);
    this.outputCut += Math.max(0, text.length - room);
  }

  startStep(title: string, kind: StepKind, parent?: StepResult): OpenStep {
    const start = this.elapsed();
    const result: StepResult = { title, kind, status: 'passed', start, duration: 0, steps: [] };
    const step: OpenStep = {
      result,
      end: (status, error) => {
        if (!this.openSteps.delete(step)) return;
        result.status = status;
        if (error !== undefined) this.stepErrors.set(result, error);
        result.duration = this.elapsed() - result.start;
      },
    };
    if (!this.hasEnded) {
      (parent?.steps ?? this.steps).push(result);
      this.openSteps.add(step);
    }
    return step;
  }

  /** Marks the steps that were under way when a hook or test was cut short. */
  failOpenSteps(): void {
    for (const step of this.openSteps) step.end('failed');
  }

  /** Once for each attempt, at its first failure. */
  async captureEvidence(): Promise<void> {
    if (this.evidence || this.errors.length === 0) return;
    this.evidence = [];
    const captures = [...this.evidenceSources].map((source) => source().catch(() => undefined));
    this.evidence = (await Promise.all(captures)).filter((evidence) => evidence !== undefined);
  }

  end(): void {
    this.duration ??= this.elapsed();
    this.controller?.abort();
    this.evidenceSources.clear();
  }

  toResult(): AttemptResult {
    const { status, outputCut } = this;
    const keepsPictures = this.setup.trace !== 'retain-on-failure' || status === 'failed';
    for (const [step, error] of this.stepErrors) {
      if (!this.errors.some((own) => own === error || (isError(own) && own.cause === error)))
        step.caught = true;
    }
    const cutNote = outputCut > 0 ? `\n… ${outputCut} more characters were cut\n` : '';
    return this.setup.secrets.maskAttempt({
      status,
      duration: this.duration ?? this.elapsed(),
      errors: this.errors.map(describeError),
      steps: keepsPictures ? this.steps : dropPictures(this.steps),
      output: this.output + cutNote,
      attachments: this.attachments,
      evidence: status === 'failed' ? (this.evidence ?? []) : [],
    });
  }

  private elapsed(): number {
    return Math.round(performance.now() - this.startedAt);
  }
}

function dropPictures(steps: StepResult[]): StepResult[] {
  for (const step of steps) {
    delete step.picture;
    dropPictures(step.steps);
  }
  return steps;
}
