import { AsyncLocalStorage } from 'node:async_hooks';
import {
  aBoolean,
  aDuration,
  aListOf,
  aString,
  aWholeNumber,
  checkOptions,
  firstSet,
  oneOf,
  type Rules,
} from '../support/rules';
import { CONTEXT_RULES, type ContextOptions } from './context-options';
import { DEVICES } from './devices';

export interface Viewport {
  width: number;
  height: number;
}

export interface CSTestingOptions extends ContextOptions {
  /** Default: true. */
  headless?: boolean;
  /** What relative URLs are resolved against. */
  baseURL?: string;
  /** Default: 1280×720. */
  viewport?: Viewport;
  /** A new context in a shared Chrome (the default), or a whole Chrome for each browser. */
  isolation?: 'context' | 'process';
  executablePath?: string;
  /** Extra flags for Chrome. */
  args?: string[];
  /** A profile that is kept, cookies and all. */
  userDataDir?: string;
  /** Use the Chrome that is running with this debugging port, and leave it running. */
  port?: number;
  /** Use the Chrome at this ws:// or http:// address, and leave it running. */
  wsEndpoint?: string;
  /** In ms. Default: 10,000. */
  actionTimeout?: number;
  /** In ms, also for every `waitFor…`. Default: 30,000. */
  navigationTimeout?: number;
  /** In ms. Default: 5,000. */
  assertionTimeout?: number;
  /** A pause before each action, in ms. */
  slowMo?: number;
}

/** Has a method for every option. */
export type CSTestingOptionsBuilder = {
  [Key in keyof CSTestingOptions]-?: (
    value: NonNullable<CSTestingOptions[Key]>,
  ) => CSTestingOptionsBuilder;
} & { build(): CSTestingOptions };

const DEFAULTS = {
  headless: true,
  viewport: { width: 1280, height: 720 },
  actionTimeout: 10_000,
  navigationTimeout: 30_000,
  assertionTimeout: 5_000,
  slowMo: 0,
};

/** @internal */
export type ResolvedOptions = CSTestingOptions & typeof DEFAULTS & { updateSnapshots?: boolean };

const aSide = aWholeNumber(1);

/** @internal */
export const BROWSER_RULES: Rules<CSTestingOptions> = {
  headless: aBoolean,
  baseURL: {
    expected: 'a whole URL, such as http://localhost:3000',
    accepts: (value) => typeof value === 'string' && value.includes('://') && URL.canParse(value),
  },
  viewport: {
    expected: '{ width, height } in pixels',
    accepts: (value) => {
      const { width, height } = (value ?? {}) as Partial<Viewport>;
      return aSide.accepts(width) && aSide.accepts(height);
    },
  },
  isolation: oneOf('context', 'process'),
  executablePath: aString,
  args: aListOf(aString),
  userDataDir: aString,
  port: aWholeNumber(1),
  wsEndpoint: {
    expected: 'a ws:// or http:// address',
    accepts: (value) => typeof value === 'string' && /^(ws|http)s?:\/\//i.test(value),
  },
  actionTimeout: aDuration,
  navigationTimeout: aDuration,
  assertionTimeout: aDuration,
  slowMo: aDuration,
  ...CONTEXT_RULES,
};

function builderOf(options: CSTestingOptions): CSTestingOptionsBuilder {
  const setters = Object.keys(BROWSER_RULES).map((key) => [
    key,
    (value: unknown) => {
      Object.assign(options, checkOptions({ [key]: value }, BROWSER_RULES, 'of the browser'));
      return builder;
    },
  ]);
  const builder = {
    ...Object.fromEntries(setters),
    build: () => ({ ...options }),
  } as CSTestingOptionsBuilder;
  return builder;
}

export const CSTestingOptions = {
  builder: (): CSTestingOptionsBuilder => builderOf({}),
};

/** @internal What a run says about its browsers. */
export interface RunBrowserOptions {
  /** From the command line or the run's argument: these beat the test's own. */
  forced: CSTestingOptions;
  /** From the config file. */
  fallback: CSTestingOptions;
  updateSnapshots?: boolean;
}

const ofRun = new AsyncLocalStorage<RunBrowserOptions>();

/** @internal */
export function withBrowserOptions<Value>(options: RunBrowserOptions, work: () => Value): Value {
  return ofRun.run(options, work);
}

/** @internal */
export function resolveOptions(
  own: unknown,
  where: string,
  overrides?: CSTestingOptions,
): ResolvedOptions {
  const { forced, fallback, updateSnapshots } = ofRun.getStore() ?? {};
  const isUnbuilt = typeof (own as Partial<CSTestingOptionsBuilder>)?.build === 'function';
  const given = isUnbuilt ? (own as CSTestingOptionsBuilder).build() : (own ?? {});
  const checked = checkOptions(given, BROWSER_RULES, where);
  // A test that asks for a phone wants its size, whatever viewport the config file has.
  const sources = [forced, overrides, checked, fallback].map((source) =>
    source?.device
      ? { ...source, viewport: source.viewport ?? DEVICES[source.device].viewport }
      : source,
  );
  return { ...(firstSet(...sources, DEFAULTS) as ResolvedOptions), updateSnapshots };
}
