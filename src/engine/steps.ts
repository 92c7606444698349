import { startCall } from './call';
import { currentScope, currentStep, runInScope, type OpenStep, type Scope } from './scope';

/**
 * Groups what `work` does under one step of the running test, and returns its value. The step
 * lasts until the calls made in it have ended, awaited or not.
 */
export function runStep<Value>(title: string, work: (step?: OpenStep) => Value): Value {
  const scope = currentScope();
  if (!scope?.isOpen) return work();
  const step = scope.attempt.startStep(title, 'step', currentStep());
  const callsBefore = new Set(scope.unfinished);
  const errorsBefore = scope.attempt.errors.length;
  const end = (): void => endAfterCalls(scope, step, callsBefore, errorsBefore);
  let value: Value;
  try {
    value = runInScope({ scope, parent: step.result }, () => work(step));
  } catch (error) {
    step.end('failed', error);
    throw error;
  }
  if (!(value instanceof Promise)) {
    end();
    return value;
  }
  const outcome = (value as Promise<unknown>).then(
    (result) => {
      end();
      return result;
    },
    (error: unknown) => {
      step.end('failed', error);
      throw error;
    },
  );
  outcome.catch(() => {});
  return startCall({ title: `the step "${title}"`, isGrouping: true }, () => outcome) as Value;
}

function endAfterCalls(
  scope: Scope,
  step: OpenStep,
  callsBefore: ReadonlySet<unknown>,
  errorsBefore: number,
): void {
  const calls = [...scope.unfinished].filter((call) => !callsBefore.has(call) && !call.isGrouping);
  const end = (hasFailed: boolean): void =>
    step.end(hasFailed || scope.attempt.errors.length > errorsBefore ? 'failed' : 'passed');
  if (calls.length === 0) return end(false);
  Promise.all(calls.map((call) => call.outcome)).then(
    () => end(false),
    () => end(true),
  );
}
