import { aBoolean, aDuration, aString, aStringOrStrings, type Rules } from '../support/rules';

export interface HookOptions {
  /** In ms. 0 means none. */
  timeout?: number;
  /** TestNG's spelling of `timeout`. */
  timeOut?: number;
}

export interface TestOptions extends HookOptions {
  /** The title in reports. Its `@words` are tags. */
  description?: string;
  tags?: string | readonly string[];
}

export interface ClassOptions {
  /** It is not run on its own. Needed only in compiled JavaScript, where `abstract` is erased. */
  abstract?: boolean;
}

/** @internal */
export const HOOK_RULES: Rules<HookOptions> = { timeout: aDuration, timeOut: aDuration };

/** @internal */
export const TEST_RULES: Rules<TestOptions> = {
  ...HOOK_RULES,
  description: aString,
  tags: aStringOrStrings,
};

/** @internal */
export const CLASS_RULES: Rules<ClassOptions> = { abstract: aBoolean };
