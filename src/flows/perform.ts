// Performs one case's steps, and words them for the report.
import { ChromeLaunchError } from '../chrome/launch-error';
import type { Attempt } from '../engine/attempt';
import { isError, SkipSignal } from '../engine/errors';
import type { StepResult } from '../engine/results';
import { displayPath, locate } from '../engine/source';
import { runStep } from '../engine/steps';
import { nextTurn } from '../support/timers';
import type { Step } from './model';
import { hideInExcerpts, maskLine } from './secrets';
import type { Session } from './session';

/** The driver's advice names its methods. This is the same advice for someone who writes flows. */
const IN_FLOW_WORDS: [code: string | RegExp, flow: string][] = [
  ['with .first(), .last() or .nth(n)', 'by adding " >> first", " >> last" or " >> nth=2" to it'],
  ['switchToTab()', 'switchTab='],
  ['type() needs', 'Filling needs'],
  [/\b(select|check|uncheck|upload|frame)\(\)/g, '$1='],
  ['click() it open and click()', 'click it open and click'],
  ['raise its timeout', 'raise the limit with --timeout'],
];

export async function performSteps(
  steps: Step[],
  { file, session, attempt }: { file: string; session: Session; attempt: Attempt },
): Promise<void> {
  let latest: Step | undefined;

  const performAll = async (list: Step[]): Promise<void> => {
    // A long loop that never waits for the browser must still let the timeout fire.
    await nextTurn();
    attempt.signal.throwIfAborted();
    for (const step of list) await perform(step);
  };
  const perform = (step: Step): Promise<void> =>
    runStep(titleOf(step), async (reported) => {
      latest = step;
      try {
        await step.action(session, () => performAll(step.body));
      } finally {
        if (step.typesPassword) hideInExcerpts(step.written);
        if (reported) finishEntry(reported.result, step);
      }
    });

  try {
    await performAll(steps);
  } catch (error) {
    throw latest ? explain(error, latest, file, session) : error;
  }
}

function titleOf({ written, typesPassword }: Step): string {
  return maskLine(written, typesPassword);
}

/** The driver's calls are no steps of the user's, and their titles may quote secrets. */
function finishEntry(entry: StepResult, step: Step): void {
  entry.title = titleOf(step);
  const picture = entry.steps.findLast((call) => call.kind === 'browser' && call.picture)?.picture;
  if (picture) entry.picture = picture;
  entry.steps = entry.steps.filter(({ kind }) => kind !== 'browser');
}

/** Changes the error itself, because the engine already holds it when it is a timeout. */
function explain(error: unknown, step: Step, file: string, session: Session): unknown {
  const isTheStepsOwn = !(error instanceof SkipSignal || error instanceof ChromeLaunchError);
  if (!isError(error) || !isTheStepsOwn) return error;
  const cause = IN_FLOW_WORDS.reduce(
    (message, [code, flow]) => message.replace(code, flow),
    session.secrets.mask(error.message),
  );
  error.message = `${displayPath(file)}:${step.line}: ${titleOf(step)}\n${cause}${noteOnSpaces(cause)}`;
  return locate(error, { file, line: step.line, column: step.column });
}

/** Without it, the expected and the received text would look the same. */
function noteOnSpaces(message: string): string {
  const [, expected, received] = /^Expected: (.*)\nReceived: "(.*)"$/m.exec(message) ?? [];
  if (!expected?.includes('\u00a0') || received === undefined) return '';
  if (!expected.replaceAll('\u00a0', ' ').endsWith(`"${received}"`)) return '';
  return '\n\nThe line has a non-breaking space where the page has a plain one. Type the space again.';
}
