import { types } from 'node:util';
import type { TextPattern } from '../injected/protocol';
import {
  aBoolean,
  aDuration,
  aListOf,
  aString,
  aWholeNumber,
  checkValue,
  either,
  oneOf,
  type Rule,
  type Rules,
} from '../support/rules';
import type * as Api from './types';

export const WAIT_RULES: Rules<Api.WaitOptions> = { timeout: aDuration };

export const POINTER_RULES: Rules<Api.PointerOptions> = {
  ...WAIT_RULES,
  modifiers: aListOf(oneOf('Alt', 'Control', 'Meta', 'Shift', 'ControlOrMeta')),
  position: {
    expected: '{ x, y } in pixels',
    accepts: (value) => {
      const { x, y } = (value ?? {}) as { x?: number; y?: number };
      return Number.isFinite(x) && Number.isFinite(y);
    },
  },
  force: aBoolean,
};

export const TYPE_KEYS_RULES: Rules<Api.TypeKeysOptions> = { ...WAIT_RULES, delay: aDuration };
export const MATCH_RULES: Rules<Api.MatchOptions> = { ...WAIT_RULES, exact: aBoolean };
export const TEXT_RULES: Rules<Api.TextOptions> = { exact: aBoolean };

export const SCREENSHOT_RULES: Rules<Api.ScreenshotOptions> = {
  ...WAIT_RULES,
  path: aString,
  fullPage: aBoolean,
};

export const WAIT_FOR_SELECTOR_RULES: Rules<Api.WaitForSelectorOptions> = {
  ...WAIT_RULES,
  state: oneOf('attached', 'detached', 'visible', 'hidden'),
};

const aShare: Rule = {
  expected: 'a number from 0 to 1',
  accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1,
};

/** Told by its shape, since Locator itself needs these rules. */
export const aLocator: Rule = {
  expected: 'a locator or a selector',
  accepts: (value) =>
    typeof value === 'string' || (typeof value === 'object' && value !== null && 'nth' in value),
};

export const VISUAL_RULES: Rules<Api.VisualOptions> = {
  ...WAIT_RULES,
  threshold: aShare,
  maxDiffRatio: aShare,
  mask: either(aLocator, aListOf(aLocator)),
  fullPage: aBoolean,
};

export const aTextOrRegExp: Rule = {
  expected: 'a string or a RegExp',
  accepts: (value) => typeof value === 'string' || types.isRegExp(value),
};

export const ROLE_RULES: Rules<Api.RoleOptions> = {
  ...TEXT_RULES,
  name: aTextOrRegExp,
  level: aWholeNumber(1),
};

export function toPattern(text: string | RegExp, exact: boolean, ignoreCase = false): TextPattern {
  checkValue(text, aTextOrRegExp, 'The text');
  if (typeof text === 'string') return { text, exact, ignoreCase };
  return { source: text.source, flags: text.flags.replace(/[gy]/g, '') };
}

/** How a value is written in a step's title. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(quote).join(', ')}]`;
  if (value instanceof Promise) return '(a promise)';
  if (typeof value === 'bigint' || types.isRegExp(value)) return String(value);
  try {
    return JSON.stringify(value) ?? 'undefined';
  } catch {
    return '(an object)';
  }
}
