// The steps that have a body.
import { shownText } from '../browser/flow-actions';
import type { Locator } from '../browser/locator';
import type { Argument } from './argument';
import type { Action } from './model';
import { isSameText } from './typography';
import { wholeNumber } from './values';

export function repeat(argument: Argument): Action {
  const times = argument.value('number of rounds', wholeNumber);
  return async (session, runBody) => {
    for (let left = times(session); left > 0; left--) await runBody();
  };
}

export function eachElement(argument: Argument): Action {
  const locator = argument.locator();
  return async (session, runBody) => {
    const elements = locator(session);
    // A list that has not come yet must not pass as one with nothing wrong in it.
    await session.browser.waitForSelector(elements, { timeout: session.actionTimeout });
    for (const element of await elements.all()) {
      session.currentElements.push(element);
      await runBody();
      session.currentElements.pop();
    }
  };
}

export function onlyIf(argument: Argument): Action {
  const [subject, wanted] = argument.split('text to compare with');
  const source = subject.keptTextOrLocator();
  const expected = wanted.text();
  return async (session, runBody) => {
    const found = source(session);
    const text = typeof found === 'string' ? found : await textShownNow(found);
    if (isSameText(text, expected(session))) await runBody();
  };
}

async function textShownNow(element: Locator): Promise<string> {
  return (await element.isVisible()) ? shownText(element) : '';
}
