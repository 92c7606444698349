import { types } from 'node:util';
import { maskUrl } from '../http/credentials';
import type { Condition, ElementState, Probe } from '../injected/protocol';
import { aString, aWholeNumber, checkValue } from '../support/rules';
import { quote, toPattern } from './arguments';
import { chain, runCheck, waitForCondition, type ChainState, type Check } from './assertion-chain';
import { reachStage } from './navigation';
import type { MatchOptions, UrlPattern, VisualOptions, WaitOptions } from './types';
import { exactUrlMatcher, urlMatcher } from './url';
import { visualCheck } from './visual';

type Text = string | RegExp;

/** Await it, or go on with another assertion. */
export type ElementAssertionChain = ElementAssertions & Promise<void>;
export type PageAssertionChain = PageAssertions & Promise<void>;

/** Assertions on elements. Each is tried again until it holds or its time is up. */
export class ElementAssertions {
  readonly #state: ChainState;

  /** @internal */
  constructor(state: ChainState) {
    this.#state = state;
  }

  /** Negates the next assertion. */
  get not(): ElementAssertions {
    return new ElementAssertions({ ...this.#state, not: !this.#state.not });
  }

  isVisible(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Visible', 'visible', true, options);
  }

  /** Also true if nothing matches. */
  isHidden(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Hidden', 'visible', false, options);
  }

  isEnabled(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Enabled', 'disabled', false, options);
  }

  isDisabled(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Disabled', 'disabled', true, options);
  }

  isEditable(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Editable', 'editable', true, options);
  }

  isSelected(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Selected', 'selected', true, options);
  }

  isFocused(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Focused', 'focused', true, options);
  }

  isEmpty(options?: WaitOptions): ElementAssertionChain {
    return this.#is('Empty', 'empty', true, options);
  }

  /** Contains the text. A list checks every match, in order. */
  hasText(text: Text | Text[], options?: MatchOptions): ElementAssertionChain {
    const exact = options?.exact ?? false;
    if (!Array.isArray(text)) {
      return this.#has('Text', 'text', { read: 'shownText' }, text, exact, options);
    }
    const expected = `texts ${exact ? '' : 'containing '}${quote(text)}`;
    return this.#check(`hasText ${quote(text)}`, expected, options, () => ({
      on: 'texts',
      expected: text.map((item) => toPattern(item, exact || item === '')),
    }));
  }

  /** Equals the value. */
  hasValue(value: Text, options?: MatchOptions): ElementAssertionChain {
    return this.#has('Value', 'value', { read: 'value' }, value, options?.exact ?? true, options);
  }

  /** Has the attribute; with a value, one that equals it. */
  hasAttribute(name: string, options?: WaitOptions): ElementAssertionChain;
  hasAttribute(name: string, value?: Text, options?: MatchOptions): ElementAssertionChain;
  hasAttribute(
    name: string,
    value?: Text | WaitOptions,
    options?: MatchOptions,
  ): ElementAssertionChain {
    const probe = { read: 'attribute', name } as const;
    if (value !== undefined && !isOptions(value)) {
      const exact = options?.exact ?? true;
      return this.#has(`Attribute ${name}`, `attribute ${name}`, probe, value, exact, options);
    }
    return this.#check(`hasAttribute ${name}`, `an attribute ${name}`, value ?? options, () => {
      checkValue(name, aString, "The attribute's name");
      return { on: 'element', probe, expected: 'present' };
    });
  }

  /** Has these classes, among any others unless `exact`. */
  hasClass(names: Text, options?: MatchOptions): ElementAssertionChain {
    return this.#has(
      'Class',
      'classes',
      { read: 'classes' },
      names,
      options?.exact ?? false,
      options,
    );
  }

  /** The computed value equals this one, so a colour is written `rgb(255, 0, 0)`. */
  hasCSS(property: string, value: Text, options?: MatchOptions): ElementAssertionChain {
    const name = String(property).replace(
      /(?<!^--.*)[A-Z]/g,
      (letter) => `-${letter.toLowerCase()}`,
    );
    const exact = options?.exact ?? true;
    return this.#has(`CSS ${name}`, name, { read: 'css', name }, value, exact, options);
  }

  hasCount(count: number, options?: WaitOptions): ElementAssertionChain {
    return this.#check(`hasCount ${quote(count)}`, quote(count), options, () => {
      checkValue(count, aWholeNumber(0), 'The count');
      return { on: 'count', expected: count };
    });
  }

  /** The element looks as in its stored baseline. */
  matchesScreenshot(name: string, options?: VisualOptions): ElementAssertionChain {
    return this.#run(visualCheck(this.#state.target, name, options));
  }

  #is(
    name: string,
    read: ElementState,
    expected: boolean,
    options?: WaitOptions,
  ): ElementAssertionChain {
    return this.#check(`is${name}`, name.toLowerCase(), options, () => ({
      on: 'element',
      probe: { read },
      expected,
    }));
  }

  #has(
    name: string,
    subject: string,
    probe: Probe,
    text: Text,
    exact: boolean,
    options?: MatchOptions,
  ): ElementAssertionChain {
    const expected = describeMatch(subject, text, exact);
    return this.#check(`has${name} ${quote(text)}`, expected, options, () => ({
      on: 'element',
      probe,
      // Every text contains the empty one, and that check could never fail.
      expected: toPattern(text, exact || text === ''),
    }));
  }

  #check(
    title: string,
    expected: string,
    options: MatchOptions | undefined,
    condition: () => Condition,
  ): ElementAssertionChain {
    const wait: Check['wait'] = (op, path, not) => waitForCondition(op, path, condition(), not);
    return this.#run({ title, expected, options, wait });
  }

  #run(check: Check): ElementAssertionChain {
    const previous = runCheck(this.#state, check);
    return chain(previous, new ElementAssertions({ ...this.#state, not: false, previous }));
  }
}

/** Assertions on the page. Each is tried again until it holds or its time is up. */
export class PageAssertions {
  readonly #state: ChainState;

  /** @internal */
  constructor(state: ChainState) {
    this.#state = state;
  }

  /** Negates the next assertion. */
  get not(): PageAssertions {
    return new PageAssertions({ ...this.#state, not: !this.#state.not });
  }

  /** Contains the text. */
  hasTitle(title: Text, options?: MatchOptions): PageAssertionChain {
    const exact = options?.exact ?? title === '';
    return this.#check({
      title: `hasTitle ${quote(title)}`,
      expected: describeMatch('title', title, exact),
      options,
      wait: (op, path, not) =>
        waitForCondition(op, path, { on: 'title', expected: toPattern(title, exact) }, not),
    });
  }

  hasURL(pattern: UrlPattern, options?: MatchOptions): PageAssertionChain {
    const exact = options?.exact === true && typeof pattern === 'string';
    return this.#check({
      title: `hasURL ${quote(pattern)}`,
      expected: `URL ${exact ? '' : 'matching '}${quote(pattern)}`,
      options,
      wait: async (op, _path, not) => {
        const matches = exact ? exactUrlMatcher(pattern, op.options.baseURL) : urlMatcher(pattern);
        const { mainFrame } = op.page;
        await op.until(
          () => matches(mainFrame.url) !== not,
          () => quote(maskUrl(mainFrame.url)),
        );
        op.nextStage(op.options.navigationTimeout);
        await reachStage(op, mainFrame, 'isParsed', false);
      },
    });
  }

  /** The page looks as in its stored baseline. */
  matchesScreenshot(name: string, options?: VisualOptions): PageAssertionChain {
    return this.#check(visualCheck(this.#state.target, name, options));
  }

  #check(check: Check): PageAssertionChain {
    const previous = runCheck(this.#state, check);
    return chain(previous, new PageAssertions({ ...this.#state, not: false, previous }));
  }
}

function isOptions(value: unknown): value is WaitOptions {
  const isObject = typeof value === 'object' && value !== null;
  return isObject && !types.isRegExp(value) && !(value instanceof Promise);
}

function describeMatch(subject: string, text: Text, exact: boolean): string {
  const relation = typeof text !== 'string' ? 'matching ' : exact ? '' : 'containing ';
  return `${subject} ${relation}${quote(text)}`;
}
