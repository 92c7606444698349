import { AssertionError } from '../browser/assertion-chain';
import type { ElementAssertions } from '../browser/assertions';
import { clickAndLoad, shownText } from '../browser/flow-actions';
import type { Locator } from '../browser/locator';
import type { Argument } from './argument';
import { eachElement, onlyIf, repeat } from './blocks';
import { VALUE_MARKER } from './locator-text';
import { answerDialog, chooseOption, enterFrame, pressKey, takeScreenshot } from './long-steps';
import type { Action } from './model';
import type { Session } from './session';
import { isSameText } from './typography';
import { address, auditThresholds, duration, filePath, wholeNumber } from './values';

export interface StepKind {
  /** A correct line. It is shown beside any mistake in the argument. */
  example: string;
  /** For a block, the keyword of its last line. */
  endsWith?: string;
  /** Checks the argument when the file is read, and gives what to do when the step runs. */
  prepare(argument: Argument): Action;
}

/** Every step, under its keyword and the sign after that. A new step is one more entry. */
export const STEPS: Record<string, StepKind> = {
  'goto:': {
    example: 'goto:http://localhost:3000/login',
    prepare(argument) {
      const url = argument.value('address', address);
      return (session) => {
        session.moveTo(session.browser);
        return session.browser.goto(url(session));
      };
    },
  },
  'click=': { example: 'click=#save', prepare: acting(clickAndLoad) },
  'doubleClick=': { example: 'doubleClick=#row', prepare: acting((it) => it.doubleClick()) },
  'rightClick=': { example: 'rightClick=#row', prepare: acting((it) => it.rightClick()) },
  'hover=': { example: 'hover=#menu', prepare: acting((it) => it.hover()) },
  'check=': { example: 'check=#terms', prepare: acting((it) => it.check()) },
  'uncheck=': { example: 'uncheck=#terms', prepare: acting((it) => it.uncheck()) },
  'select=': { example: 'select=#country=label:France', prepare: chooseOption },
  'press=': { example: 'press=Enter', prepare: pressKey },
  'upload=': {
    example: 'upload=#photo=value:files/me.png',
    prepare(argument) {
      const [locator, path] = argument.splitAt(VALUE_MARKER, '=value:');
      const file = path.value("file's name", filePath);
      return acting((input, session) => input.upload(file(session)))(locator);
    },
  },
  'dragAndDrop=': {
    example: 'dragAndDrop=#card=#done',
    prepare(argument) {
      const [from, to] = argument.split('locator of the target');
      const target = to.locator();
      return acting((element, session) => element.dragTo(target(session)))(from);
    },
  },

  'wait:': {
    example: 'wait:2s',
    prepare(argument) {
      const time = argument.value('length of time', duration);
      return (session) => session.browser.sleep(time(session));
    },
  },
  'waitFor=': {
    example: 'waitFor=#results',
    prepare(argument) {
      const element = argument.locator();
      return (session) => session.browser.waitForSelector(element(session), { state: 'visible' });
    },
  },
  'screenshot=': { example: 'screenshot=shots/cart.png fullPage', prepare: takeScreenshot },
  'switchTab=': {
    example: 'switchTab=1',
    prepare(argument) {
      const index = argument.value("tab's number", wholeNumber);
      return (session) => {
        session.moveTo(session.browser);
        return session.browser.switchToTab(index(session));
      };
    },
  },
  'frame=': { example: 'frame=#payment', prepare: enterFrame },
  'dialog=': { example: 'dialog=dismiss', prepare: answerDialog },

  'assertText=': {
    example: 'assertText=h1=Welcome',
    prepare(argument) {
      const sides = argument.trySplit();
      if (!sides) {
        const text = argument.requiredText('text');
        return (session) => session.surface.assertThat('body').hasText(text(session));
      }
      const text = sides[1].text();
      return asserting((it, session) => it.hasText(text(session)))(sides[0]);
    },
  },
  'assertValue=': {
    example: 'assertValue=#email=ann@shop.test',
    prepare(argument) {
      const [locator, expected] = argument.split('value');
      const value = expected.text();
      return asserting((it, session) => it.hasValue(value(session)))(locator);
    },
  },
  'assertCount=': {
    example: 'assertCount=.product=6',
    prepare(argument) {
      const [locator, expected] = argument.splitAtLastEquals('number');
      const count = expected.value('number', wholeNumber);
      return asserting((it, session) => it.hasCount(count(session)))(locator);
    },
  },
  'assertAttribute=': {
    example: 'assertAttribute=#home=attr:href=/start',
    prepare(argument) {
      const [locator, attribute] = argument.splitAt(/=\s*attr\s*:/i, '=attr:');
      const [named, expected] = attribute.splitAt(/=/, "The = after the attribute's name");
      const [name, value] = [named.requiredText("attribute's name"), expected.text()];
      return asserting((it, session) => it.hasAttribute(name(session), value(session)))(locator);
    },
  },
  'assertVisible=': { example: 'assertVisible=#error', prepare: asserting((it) => it.isVisible()) },
  'assertHidden=': { example: 'assertHidden=#error', prepare: asserting((it) => it.isHidden()) },
  'assertTitle=': {
    example: 'assertTitle=Your cart',
    prepare(argument) {
      const title = argument.requiredText('title');
      return (session) => session.browser.assertThat().hasTitle(title(session));
    },
  },
  'assertURL=': {
    example: 'assertURL=**/account',
    prepare(argument) {
      const pattern = argument.value('address', address);
      return (session) => session.browser.assertThat().hasURL(pattern(session));
    },
  },
  'assertScreenshot=': {
    example: 'assertScreenshot=cart',
    prepare(argument) {
      const name = argument.requiredText('name');
      return (session) => session.browser.assertThat().matchesScreenshot(name(session));
    },
  },
  'audit=': {
    example: 'audit=performance:90,accessibility:100',
    prepare(argument) {
      const thresholds = argument.value('category and score', auditThresholds);
      return (session) => session.browser.audit({ thresholds: thresholds(session) });
    },
  },

  'getText=': {
    example: 'getText=#order-number=ORDER',
    prepare(argument) {
      const [locator, named] = argument.splitAtLastEquals('name to keep the text under');
      const [element, name] = [locator.locator(), named.newName()];
      return async (session) => session.kept.set(name, await shownText(element(session)));
    },
  },
  'assertVar=': {
    example: 'assertVar=$ORDER=1001',
    prepare(argument) {
      const [name, wanted] = argument.splitAt(/=/, 'The = before the expected text');
      const [kept, text] = [name.keptText(), wanted.text()];
      return (session) => {
        const [received, expected] = [kept(session), text(session)];
        if (isSameText(received, expected)) return;
        const sides = `Expected: ${JSON.stringify(expected)}\nReceived: ${JSON.stringify(received)}`;
        throw new AssertionError(`${name.written} holds another text.\n\n${sides}`);
      };
    },
  },
  'display=': {
    example: 'display=#total',
    prepare(argument) {
      const source = argument.keptTextOrLocator();
      return async (session) => {
        const found = source(session);
        const text = typeof found === 'string' ? found : await shownText(found);
        console.log(`${argument.written}: ${session.secrets.mask(text)}`);
      };
    },
  },

  'loop:': { example: 'loop:3', endsWith: 'endLoop', prepare: repeat },
  'forEach:': { example: 'forEach:.product', endsWith: 'endForEach', prepare: eachElement },
  'if:': { example: 'if:#status=Open', endsWith: 'endIf', prepare: onlyIf },
};

type Prepare = (locator: Argument) => Action;

function acting(act: (element: Locator, session: Session) => Promise<void>): Prepare {
  return (locator) => {
    const element = locator.locator();
    return (session) => {
      session.justFilled = undefined;
      return act(element(session), session);
    };
  };
}

function asserting(check: (it: ElementAssertions, session: Session) => Promise<void>): Prepare {
  return (locator) => {
    const element = locator.locator();
    return (session) => check(session.browser.assertThat(element(session)), session);
  };
}
