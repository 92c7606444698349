// The steps that are too long to stand in the table in steps.ts.
import path from 'node:path';
import { fill } from '../browser/flow-actions';
import type { Surface } from '../browser/surface';
import type { Argument } from './argument';
import { VALUE_MARKER } from './locator-text';
import { Mistake, type Action } from './model';
import { keyName, picturePath, quoted, wholeNumber } from './values';

const FULL_PAGE = /(?:^|\s)full[\s-]?page$/i;

/** The argument is what follows the label: `L=value:TEXT`. */
export function fillField(argument: Argument, onPassword: () => void): Action {
  const [locator, value, [marker]] = argument.splitAt(VALUE_MARKER, '=value:');
  const element = locator.locator();
  // Someone who writes "= value : Ann" means no space before the name either.
  const text = /\s/.test(marker) ? value.text() : value.typedText();
  return async (session) => {
    const [field, typed] = [element(session), text(session)];
    await fill(field, typed, () => {
      session.secrets.add(typed);
      onPassword();
    });
    session.justFilled = field;
  };
}

export function pressKey(argument: Argument): Action {
  const key = argument.value('key', keyName);
  return async (session) => {
    const field = session.justFilled;
    session.justFilled = undefined;
    const receiver = field && (await field.isVisible()) ? field : session.surface;
    await receiver.pressKey(key(session));
  };
}

export function chooseOption(argument: Argument): Action {
  const [locator, choice, [, by = '']] = argument.splitAt(
    /=\s*(value|label|index)\s*:/i,
    'One of =label:, =value: and =index:',
  );
  const element = locator.locator();
  const property = by.toLowerCase();
  const wanted = property === 'index' ? choice.value('number', wholeNumber) : choice.text();
  return (session) => {
    session.justFilled = undefined;
    const option = wanted(session);
    if (typeof option === 'number') return element(session).select({ index: option });
    return element(session).select(property === 'label' ? { label: option } : { value: option });
  };
}

export function enterFrame(argument: Argument): Action {
  const isMain = argument.written.toLowerCase() === 'main';
  const selectors = isMain ? [] : argument.list().map((item) => item.selector());
  return (session) => {
    let surface: Surface = session.browser;
    for (const selector of selectors) {
      surface = surface.frame(session.locate(selector(session), surface));
    }
    session.moveTo(surface);
  };
}

export function answerDialog(argument: Argument): Action {
  const reply = argument.trySplitAt(/^prompt\s*:/i)?.[1].text();
  const choice = argument.written.toLowerCase();
  if (!reply && choice !== 'accept' && choice !== 'dismiss') {
    throw new Mistake(`${quoted(argument.written)} is none of accept, dismiss and prompt:TEXT.`);
  }
  return (session) => {
    // Only the next dialog gets this answer. Later ones are accepted, as they are by default.
    const answers = [{ accept: choice !== 'dismiss', promptText: reply?.(session) }];
    return session.browser.setDialogHandler(() => answers.pop() ?? { accept: true });
  };
}

/** `PATH [fullPage] [element=L]`, with the two options in either order. */
export function takeScreenshot(argument: Argument): Action {
  const withoutFullPage = (part: Argument): Argument => part.trySplitAt(FULL_PAGE)?.[0] ?? part;
  const [first = argument, locator] = argument.trySplitAt(/(?:^|\s)element\s*=/i) ?? [];
  const fullPage = FULL_PAGE.test(first.written);
  const file = withoutFullPage(first).value("file's name", picturePath);
  const element = locator && withoutFullPage(locator).locator();
  return async (session) => {
    const savedAs = file(session);
    const image = element
      ? await element(session).screenshot({ path: savedAs })
      : await session.browser.screenshot({ path: savedAs, fullPage });
    session.attach({
      // As written where it has a placeholder, whose value may be a secret.
      name: path.basename(first.written.includes('${') ? withoutFullPage(first).written : savedAs),
      contentType: /\.jpe?g$/i.test(savedAs) ? 'image/jpeg' : 'image/png',
      body: image.toString('base64'),
    });
  };
}
