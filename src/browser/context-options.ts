import * as rules from '../support/rules';
import { DEVICES, type DeviceName } from './devices';
import type { StorageState } from './types';

/** The web's names for permissions, and Chrome's. @internal */
export const PERMISSIONS = {
  geolocation: ['geolocation'],
  notifications: ['notifications'],
  camera: ['videoCapture'],
  microphone: ['audioCapture'],
  'clipboard-read': ['clipboardReadWrite'],
  'clipboard-write': ['clipboardSanitizedWrite'],
  midi: ['midi'],
  'storage-access': ['storageAccess'],
} as const;

export type Permission =
  | 'geolocation'
  | 'notifications'
  | 'camera'
  | 'microphone'
  | 'clipboard-read'
  | 'clipboard-write'
  | 'midi'
  | 'storage-access';

export interface HttpCredentials {
  username: string;
  password: string;
  /** Give them only to this origin. Default: any that asks. */
  origin?: string;
}

export interface ProxyServer {
  /** Such as `http://proxy:3128` or `socks5://proxy:1080`. */
  server: string;
  /** Hosts to reach directly, separated by commas. */
  bypass?: string;
  username?: string;
  password?: string;
}

/** What a browser pretends to be, and what it starts with. */
export interface ContextOptions {
  /** Cookies and local storage to start from: what `storageState()` gave, or its file. */
  storageState?: string | StorageState;
  /** A phone or tablet: its size, pixel density, user agent and touch screen. */
  device?: DeviceName;
  userAgent?: string;
  /** Such as `de-DE`. */
  locale?: string;
  /** Such as `Europe/Berlin`. */
  timezone?: string;
  colorScheme?: 'light' | 'dark';
  /** Also grants the permission to read it. */
  geolocation?: { latitude: number; longitude: number; accuracy?: number };
  permissions?: Permission[];
  offline?: boolean;
  /** Sent with every request, to every host. */
  headers?: Record<string, string>;
  /** For HTTP authentication. */
  httpCredentials?: HttpCredentials;
  ignoreHTTPSErrors?: boolean;
  proxy?: string | ProxyServer;
}

function acceptedBy(expected: string, attempt: (text: string) => unknown): rules.Rule {
  const accepts = (value: unknown): boolean => {
    try {
      return typeof value === 'string' && attempt(value) !== undefined;
    } catch {
      return false;
    }
  };
  return { expected, accepts };
}

const between = (least: number, most: number): rules.Rule => ({
  expected: `a number from ${least} to ${most}`,
  accepts: (value) => typeof value === 'number' && value >= least && value <= most,
});

const aProxyAddress: rules.Rule = {
  expected: 'an address such as http://proxy:3128, with no password in it',
  accepts: (value) => typeof value === 'string' && /^(\w+:\/\/)?[^\s/@]+\/?$/.test(value),
};

const someHeaders: rules.Rule = {
  expected: 'an object of header names and one-line strings',
  isSecret: true,
  accepts: (value) =>
    rules.anObject.accepts(value) &&
    Object.entries(value as object).every(
      ([name, text]) =>
        /^[\w!#$%&'*+.^`|~-]+$/.test(name) && typeof text === 'string' && !/[\r\n\0]/.test(text),
    ),
};

/** @internal */
export const CONTEXT_RULES: rules.Rules<ContextOptions> = {
  storageState: rules.either(rules.aString, rules.anObject),
  device: rules.oneOf(...Object.keys(DEVICES)),
  userAgent: rules.aString,
  locale: acceptedBy('a locale such as de-DE', (text) => Intl.getCanonicalLocales(text)),
  timezone: acceptedBy(
    'a time zone such as Europe/Berlin',
    (timeZone) => new Intl.DateTimeFormat('en', { timeZone }),
  ),
  colorScheme: rules.oneOf('light', 'dark'),
  geolocation: rules.aRecord(
    { latitude: between(-90, 90), longitude: between(-180, 180) },
    { accuracy: rules.aDuration },
  ),
  permissions: rules.aListOf(rules.oneOf(...Object.keys(PERMISSIONS))),
  offline: rules.aBoolean,
  headers: someHeaders,
  httpCredentials: {
    ...rules.aRecord(
      { username: rules.aString, password: rules.aString },
      { origin: acceptedBy('a URL', (text) => new URL(text)) },
    ),
    isSecret: true,
  },
  ignoreHTTPSErrors: rules.aBoolean,
  proxy: {
    ...rules.either(
      aProxyAddress,
      rules.aRecord(
        { server: aProxyAddress },
        { bypass: rules.aString, username: rules.aString, password: rules.aString },
      ),
    ),
    isSecret: true,
  },
};
