import { isError } from '../engine/errors';
import { show } from '../support/rules';
import { within } from '../support/within';
import type { Page } from './page';
import type { Dialog, DialogAnswer, DialogHandler } from './types';

export interface DialogPolicy {
  /** The user's handler, ready to be called, if there is one. */
  handler(): DialogHandler | undefined;
  timeout: number;
  onProblem(error: Error): void;
}

/** Answers every dialog of a tab and its frames. None is ever left open. */
export function answerDialogs(page: Page, policy: DialogPolicy): void {
  const answer = async (dialog: Dialog): Promise<void> => {
    page.dialog = dialog;
    const { accept, promptText = '' } = await decide(dialog, policy);
    if (page.dialog === dialog) page.dialog = undefined;
    page.session.sendAndForget('Page.handleJavaScriptDialog', { accept, promptText });
    if (dialog.type === 'beforeunload' && !accept) page.frames.cancelNavigations();
  };
  page.session.on('Page.javascriptDialogOpening', ({ type, message }) => {
    void answer({ type, message });
  });
}

async function decide(dialog: Dialog, policy: DialogPolicy): Promise<DialogAnswer> {
  const handler = policy.handler();
  if (!handler) return { accept: true };
  let problem: string;
  try {
    const asking = (async () => ({ answer: await handler({ ...dialog }) }))();
    const reply = await within(policy.timeout, asking);
    if (isAnswer(reply?.answer)) return reply.answer;
    problem = reply
      ? `returned ${show(reply.answer)}. It must return { accept: true } or { accept: false }`
      : `gave no answer within ${policy.timeout} ms`;
  } catch (error) {
    problem = `threw: ${isError(error) ? error.message : show(error)}`;
  }
  const subject = `the ${dialog.type} dialog ${JSON.stringify(dialog.message)}`;
  policy.onProblem(new Error(`${subject} was dismissed, because the dialog handler ${problem}`));
  return { accept: false };
}

function isAnswer(value: unknown): value is DialogAnswer {
  const { accept, promptText } = (value ?? {}) as Partial<DialogAnswer>;
  return (
    typeof accept === 'boolean' && (promptText === undefined || typeof promptText === 'string')
  );
}
