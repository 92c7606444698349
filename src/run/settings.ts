import path from 'node:path';
import { BROWSER_RULES, type CSTestingOptions } from '../browser/options';
import type { Reporter } from '../report/reporter';
import * as rules from '../support/rules';

/** How to run, as opposed to how to browse. */
export interface RunSettings {
  /** For each test and hook, in ms. Default: 60,000. 0 means none. */
  timeout?: number;
  /** Names of built-in reporters, or reporters. Default: list, html and json. */
  reporters?: (string | Reporter)[];
  /** The folder for reports. Default: report. */
  output?: string;
  /** A run with no tests is then no error. */
  passWithNoTests?: boolean;
}

/** Browser options and run settings in one object. */
export interface RunOptions extends CSTestingOptions, RunSettings {
  /** Browser options can be grouped here too. */
  browser?: CSTestingOptions;
}

/** @internal The options from one source, with each setting under its one name. */
export type Layer = RunSettings & { browser: CSTestingOptions };

const DEFAULTS = {
  timeout: 60_000,
  reporters: ['list', 'html', 'json'] as (string | Reporter)[],
  output: 'report',
};

/** @internal */
export type Settings = RunSettings &
  typeof DEFAULTS & {
    outputDir: string;
    browser: { forced: CSTestingOptions; fallback: CSTestingOptions };
  };

const RUN_RULES: rules.Rules<RunSettings> = {
  timeout: rules.aDuration,
  reporters: rules.aListOf(rules.either(rules.aString, rules.anObject)),
  output: rules.aString,
  passWithNoTests: rules.aBoolean,
};

/** @internal Throws a UsageError that names any unknown key or wrong value. */
export function readLayer(options: unknown, where: string): Layer {
  const allRules = { ...RUN_RULES, ...BROWSER_RULES, browser: rules.anObject };
  const { browser = {}, ...given } = rules.checkOptions<RunOptions>(options, allRules, where);
  const entries = Object.entries(given);
  const pick = (isBrowser: boolean): object =>
    Object.fromEntries(entries.filter(([key]) => key in BROWSER_RULES === isBrowser));
  const grouped = rules.checkOptions(browser, BROWSER_RULES, `under "browser" ${where}`);
  return { ...pick(false), browser: rules.firstSet(pick(true), grouped) };
}

/** @internal `given` comes from the command line or an argument, and beats the config file. */
export function resolveSettings(given: Layer, config: Layer = { browser: {} }): Settings {
  const merged = rules.firstSet<RunSettings>(given, config, DEFAULTS) as Settings;
  return {
    ...merged,
    outputDir: path.resolve(merged.output),
    browser: { forced: given.browser, fallback: config.browser },
  };
}
