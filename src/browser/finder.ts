import type { Query, QueryPart, TextPattern } from '../injected/protocol';
import { aString, checkOptions, checkValue } from '../support/rules';
import { quote, ROLE_RULES, TEXT_RULES, toPattern } from './arguments';
import type { Locator } from './locator';
import { checkRole } from './roles';
import { parseSelector } from './selector';
import type { Target } from './target';
import type { RoleOptions, TextOptions } from './types';

/** The ways to find elements, shared by browser, tab, frame and locator. */
export abstract class Finder {
  /** @internal */
  readonly target: Target;

  /** @internal */
  constructor(target: Target) {
    this.target = target;
  }

  /** CSS, XPath, `text=…` or `attribute=value`. Nothing is looked up until the locator is used. */
  locator(selector: string): Locator {
    const description = typeof selector === 'string' ? selector : quote(selector);
    return this.find(description, () => parseSelector(selector));
  }

  getByAttribute(name: string, value: string | RegExp): Locator {
    return this.findBy('getByAttribute', [name, value], () => {
      checkValue(name, aString, "The attribute's name");
      return { kind: 'attribute', name, value: toPattern(value, true) };
    });
  }

  /** By ARIA role and accessible name. Elements hidden from screen readers do not match. */
  getByRole(role: string, options?: RoleOptions): Locator {
    const name = options?.name === undefined ? [] : [options.name];
    return this.findBy('getByRole', [role, ...name], () => {
      checkValue(role, aString, 'The role');
      checkRole(role.toLowerCase());
      const { name, exact, level } = checkOptions(options ?? {}, ROLE_RULES, 'of getByRole');
      const namePattern = name === undefined ? undefined : loosePattern(name, { exact });
      return { kind: 'role', role: role.toLowerCase(), name: namePattern, level };
    });
  }

  getByText(text: string | RegExp, options?: TextOptions): Locator {
    return this.findBy('getByText', [text], () => ({
      kind: 'text',
      text: loosePattern(text, options),
    }));
  }

  getByLabel(text: string | RegExp, options?: TextOptions): Locator {
    return this.findBy('getByLabel', [text], () => ({
      kind: 'label',
      text: loosePattern(text, options),
    }));
  }

  getByPlaceholder(text: string | RegExp, options?: TextOptions): Locator {
    return this.findBy('getByPlaceholder', [text], () => ({
      kind: 'attribute',
      name: 'placeholder',
      value: loosePattern(text, options),
    }));
  }

  /** By the `data-testid` attribute. */
  getByTestId(id: string | RegExp): Locator {
    return this.findBy('getByTestId', [id], () => ({
      kind: 'attribute',
      name: 'data-testid',
      value: toPattern(id, true),
    }));
  }

  /** @internal */
  protected abstract find(description: string, query: () => Query): Locator;

  private findBy(method: string, args: unknown[], part: () => QueryPart): Locator {
    return this.find(`${method}(${args.map(quote).join(', ')})`, () => [part()]);
  }
}

/** A part of the text in any letter case, unless `exact`. */
function loosePattern(text: string | RegExp, options: TextOptions = {}): TextPattern {
  const { exact = false } = checkOptions(options, TEXT_RULES, 'of this locator');
  return toPattern(text, exact, !exact);
}
