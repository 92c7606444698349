import path from 'node:path';
import { types } from 'node:util';
import { BROWSER_RULES, type CSTestingOptions, type RunBrowserOptions } from '../browser/options';
import type { Reporter } from '../report/reporter';
import * as rules from '../support/rules';

/** A server that is started before the run and stopped after it. */
export interface WebServer {
  /** A shell command, run in the config file's folder. */
  command: string;
  /** The server is ready when this answers. It is also the default `baseURL`. */
  url: string;
  /** Use a server that answers there already, rather than refuse to. */
  reuseExisting?: boolean;
  /** For starting, in ms. Default: 60,000. */
  timeout?: number;
}

/** How to run, as opposed to how to browse. */
export interface RunSettings {
  /** Run the tests that have any of these tags. */
  tags?: string | string[];
  /** Skip the tests that have any of these tags. */
  excludeTags?: string | string[];
  /** Run the tests whose title matches. */
  grep?: string | RegExp;
  /** As `--class`. */
  class?: string | string[];
  /** Run what failed in the run whose results are in the output folder. */
  lastFailed?: boolean;
  /** Refuse to run if anything is marked as `only`. */
  forbidOnly?: boolean;
  /** One part of the tests, such as `'2/4'`. */
  shard?: string;
  /** An earlier results.json, to balance the shards by. */
  timings?: string;
  /** Print the selection without running it. */
  list?: boolean;
  /** For each test and hook, in ms. Default: 60,000. 0 means none. */
  timeout?: number;
  /** How often to try a failed test again. */
  retries?: number;
  /** How many times to run each test. */
  repeatEach?: number;
  /** Skip the rest after this many failures. `true` is 1. */
  bail?: number | boolean;
  /** How many tests may run at once. */
  workers?: number | 'auto';
  /** What runs side by side: files and classes (the default), or single tests as well. */
  parallel?: 'classes' | 'methods';
  /** On the command line, run again what a saved file affects. */
  watch?: boolean;
  /** On a terminal, keep a failed test's browser as it is until Enter is pressed. */
  pauseOnFailure?: boolean;
  /** Names of built-in reporters, paths of modules, or reporters. Default: list, html and json. */
  reporters?: string | (string | Reporter)[];
  /** The folder for reports. Default: report. */
  output?: string;
  /** A picture of the page at every step, for all tests or for those that fail. */
  trace?: 'off' | 'on' | 'retain-on-failure';
  loader?: 'esbuild' | 'ts-node';
  /** The config file, if it is not cstesting.config.* in the working folder. */
  config?: string;
  /** In a flow, a line that is no step is an error. */
  strict?: boolean;
  /** Replace the screenshot baselines that do not match. */
  updateSnapshots?: boolean;
  /** A run with no tests is then no error. */
  passWithNoTests?: boolean;
  webServer?: WebServer;
}

/** The other spellings of flags, in camel case. */
export interface Aliases {
  tag?: RunSettings['tags'];
  skipTag?: RunSettings['tags'];
  skipTags?: RunSettings['tags'];
  excludeTag?: RunSettings['tags'];
  reporter?: RunSettings['reporters'];
  baseUrl?: string;
  headed?: boolean;
}

/** Browser options and run settings in one object. It is also what a config file holds. */
export interface RunOptions extends CSTestingOptions, RunSettings, Aliases {
  /** Browser options can be grouped here too. */
  browser?: CSTestingOptions;
}

/** @internal The options from one source, with each setting under its one name. */
export interface Layer extends Omit<RunSettings, 'reporters'> {
  reporters?: (string | Reporter)[];
  browser: CSTestingOptions;
  /** What relative paths in a config file start from. */
  folder?: string;
}

const DEFAULTS = {
  timeout: 60_000,
  reporters: ['list', 'html', 'json'] as (string | Reporter)[],
  output: 'report',
};

/** @internal */
export type Settings = Omit<Layer, 'browser'> &
  typeof DEFAULTS & {
    outputDir: string;
    browser: RunBrowserOptions;
  };

const WEB_SERVER_RULES: rules.Rules<WebServer> = {
  command: rules.aString,
  url: BROWSER_RULES.baseURL,
  reuseExisting: rules.aBoolean,
  timeout: rules.aDuration,
};

const RUN_RULES: rules.Rules<RunSettings> = {
  tags: rules.aStringOrStrings,
  excludeTags: rules.aStringOrStrings,
  grep: rules.either(rules.aString, { expected: 'a RegExp', accepts: types.isRegExp }),
  class: rules.aStringOrStrings,
  lastFailed: rules.aBoolean,
  forbidOnly: rules.aBoolean,
  shard: {
    expected: 'I/N with I from 1 to N, such as 2/4',
    accepts: (value) => typeof value === 'string' && parseShard(value) !== undefined,
  },
  timings: rules.aString,
  retries: rules.aWholeNumber(0),
  repeatEach: rules.aWholeNumber(1),
  bail: rules.either(rules.aWholeNumber(0), rules.aBoolean),
  workers: rules.either(rules.aWholeNumber(1), rules.oneOf('auto')),
  parallel: rules.oneOf('classes', 'methods'),
  watch: rules.aBoolean,
  pauseOnFailure: rules.aBoolean,
  list: rules.aBoolean,
  timeout: rules.aDuration,
  reporters: rules.either(
    rules.aString,
    rules.aListOf(rules.either(rules.aString, rules.anObject)),
  ),
  output: rules.aString,
  trace: rules.oneOf('off', 'on', 'retain-on-failure'),
  loader: rules.oneOf('esbuild', 'ts-node'),
  config: rules.aString,
  updateSnapshots: rules.aBoolean,
  strict: rules.aBoolean,
  passWithNoTests: rules.aBoolean,
  webServer: rules.anObject,
};

const ALL_RULES: rules.Rules<RunOptions> = {
  ...RUN_RULES,
  ...BROWSER_RULES,
  browser: rules.anObject,
  tag: RUN_RULES.tags,
  skipTag: RUN_RULES.tags,
  skipTags: RUN_RULES.tags,
  excludeTag: RUN_RULES.tags,
  reporter: RUN_RULES.reporters,
  baseUrl: BROWSER_RULES.baseURL,
  headed: rules.aBoolean,
};

/** @internal */
export function parseShard(text: string): { index: number; total: number } | undefined {
  const [index = 0, total = 0] =
    /^\s*(\d+)\s*\/\s*(\d{1,4})\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= total ? { index, total } : undefined;
}

/** Gives a config file its types. */
export function defineConfig(config: RunOptions): RunOptions {
  return config;
}

/** @internal Throws a UsageError that names any unknown key or wrong value. */
export function readLayer(options: unknown, where: string): Layer {
  const checked = rules.checkOptions(options, ALL_RULES, where);
  const { tag, skipTag, skipTags, excludeTag, reporter, baseUrl, headed, browser, ...own } =
    checked;
  if (own.webServer) checkWebServer(own.webServer, `of "webServer" ${where}`);
  const pick = (isBrowser: boolean): object =>
    Object.fromEntries(Object.entries(own).filter(([key]) => key in BROWSER_RULES === isBrowser));
  const splitNames = (entry: string | Reporter): (string | Reporter)[] =>
    typeof entry === 'string'
      ? entry
          .split(',')
          .map((name) => name.trim())
          .filter(Boolean)
      : [entry];
  return {
    ...pick(false),
    tags: joined(own.tags, tag),
    excludeTags: joined(own.excludeTags, excludeTag, skipTags, skipTag),
    reporters: joined(own.reporters, reporter)?.flatMap(splitNames),
    browser: rules.firstSet<CSTestingOptions>(
      { baseURL: baseUrl, headless: headed === undefined ? undefined : !headed },
      pick(true),
      rules.checkOptions(browser ?? {}, BROWSER_RULES, `under "browser" ${where}`),
    ),
  };
}

function joined<Item>(...lists: (Item | Item[] | undefined)[]): Item[] | undefined {
  const given = lists.filter((list) => list !== undefined);
  return given.length > 0 ? (given.flat() as Item[]) : undefined;
}

function checkWebServer(webServer: WebServer, where: string): void {
  rules.checkOptions(webServer, WEB_SERVER_RULES, where);
  for (const key of ['command', 'url'] as const) {
    rules.checkValue(webServer[key], WEB_SERVER_RULES[key], `The option "${key}" ${where}`);
  }
}

/** @internal `given` comes from the command line or an argument, and beats the config file. */
export function mergeLayers(given: Layer, config: Layer): Settings {
  const merged = rules.firstSet<Partial<Layer>>(given, config, DEFAULTS) as Layer & typeof DEFAULTS;
  const outputBase = given.output === undefined && config.output !== undefined ? config.folder : '';
  const served = { baseURL: merged.webServer && new URL(merged.webServer.url).origin };
  return {
    ...merged,
    outputDir: path.resolve(outputBase ?? '', merged.output),
    browser: {
      forced: given.browser,
      fallback: rules.firstSet(config.browser, served),
      updateSnapshots: merged.updateSnapshots,
    },
  };
}
