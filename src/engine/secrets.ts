import type { AttemptResult, StepResult } from './results';

export const MASK = '••••••';

/** Masking a shorter text everywhere would garble the report, and so give the text away. */
export const MIN_SECRET_LENGTH = 4;

/** Texts that must not appear in a run's results. */
export class Secrets {
  private readonly forms = new Set<string>();
  private longestFirst: string[] = [];

  add(secret: string): void {
    if (secret.length < MIN_SECRET_LENGTH || this.forms.has(secret)) return;
    const inJson = JSON.stringify(secret).slice(1, -1);
    const inForm = new URLSearchParams({ v: secret }).toString().slice('v='.length);
    const inUrl = inForm.replaceAll('+', '%20');
    const inSource = secret.replace(/['\\]/g, '\\$&');
    for (const form of [secret, inJson, inForm, inUrl, inSource]) this.forms.add(form);
    this.longestFirst = [...this.forms].sort((a, b) => b.length - a.length);
  }

  mask(text: string): string {
    return this.longestFirst.reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
  }

  maskAttempt(attempt: AttemptResult): AttemptResult {
    if (this.forms.size === 0) return attempt;
    const mask = (text: string): string => this.mask(text);
    const maskStep = (step: StepResult): StepResult => ({
      ...step,
      title: mask(step.title),
      steps: step.steps.map(maskStep),
    });
    return {
      ...attempt,
      output: mask(attempt.output),
      steps: attempt.steps.map(maskStep),
      errors: attempt.errors.map((error) => ({
        ...error,
        message: mask(error.message),
        codeFrame: error.codeFrame && mask(error.codeFrame),
      })),
      evidence: attempt.evidence.map((evidence) => ({
        ...evidence,
        url: mask(evidence.url),
        consoleErrors: evidence.consoleErrors.map(mask),
        failedRequests: evidence.failedRequests.map(mask),
      })),
    };
  }
}
