/** The arguments and results of the browser's calls. */
import type { Locator } from './locator';

export interface WaitOptions {
  /** In ms, in place of the browser's timeout for this kind of call. 0 tries once. */
  timeout?: number;
}

export type Modifier = 'Alt' | 'Control' | 'Meta' | 'Shift' | 'ControlOrMeta';

export interface PointerOptions extends WaitOptions {
  modifiers?: Modifier[];
  /** From the element's top left corner. Default: its middle. */
  position?: { x: number; y: number };
  /** Do not wait for the element to be enabled, still and uncovered. */
  force?: boolean;
}

export interface TypeKeysOptions extends WaitOptions {
  /** Between keys, in ms. */
  delay?: number;
}

/** A string is a value or, failing that, a label. */
export type SelectOption = string | { label: string } | { value: string } | { index: number };

export interface TextOptions {
  /** Match the whole text, in the same letter case. */
  exact?: boolean;
}

export interface RoleOptions extends TextOptions {
  /** The accessible name. */
  name?: string | RegExp;
  /** Of a heading. */
  level?: number;
}

export interface MatchOptions extends WaitOptions {
  /** Equals, rather than contains. */
  exact?: boolean;
}

export interface WaitForSelectorOptions extends WaitOptions {
  /** Default: attached. */
  state?: 'attached' | 'detached' | 'visible' | 'hidden';
}

export interface ScreenshotOptions extends WaitOptions {
  /** A PNG, or a JPEG if it ends in .jpg or .jpeg. Missing folders are made. */
  path?: string;
  fullPage?: boolean;
}

/** A substring, a glob with `*`, or a RegExp. */
export type UrlPattern = string | RegExp;

export interface TabInfo {
  id: string;
  url: string;
  title: string;
}

export interface Dialog {
  type: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  message: string;
}

export interface DialogAnswer {
  accept: boolean;
  promptText?: string;
}

export type DialogHandler = (dialog: Dialog) => DialogAnswer | Promise<DialogAnswer>;

export interface VisualOptions extends WaitOptions {
  /** How far two colours may differ and still count as the same, from 0 to 1. Default: 0.1. */
  threshold?: number;
  /** The share of pixels that may differ, from 0 to 1. Default: 0. */
  maxDiffRatio?: number;
  /** Elements to paint over, such as a clock. */
  mask?: string | Locator | (string | Locator)[];
  fullPage?: boolean;
}

export interface NetworkRequest {
  url: string;
  method: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  body: string | undefined;
  /** `document`, `script`, `image`, `xhr`, `fetch` and so on. */
  resourceType: string;
}

export interface NetworkResponse {
  url: string;
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string>;
  request: NetworkRequest;
  body(): Promise<Buffer>;
  text(): Promise<string>;
  json<Body = unknown>(): Promise<Body>;
}

/** A made-up response, with at most one of `body`, `json` and `path`. */
export interface Fulfillment {
  /** Default: 200. */
  status?: number;
  /** A list repeats the header, as for several cookies. */
  headers?: Record<string, string | string[]>;
  contentType?: string;
  body?: string | Uint8Array;
  json?: unknown;
  path?: string;
}

export interface ContinueOverrides {
  url?: string;
  method?: string;
  /** Added to the request's own. */
  headers?: Record<string, string>;
  body?: string | Uint8Array;
}

/** A request that waits for one of these three answers. */
export interface Route {
  readonly request: NetworkRequest;
  fulfill(response?: Fulfillment): Promise<void>;
  /** Fails it, as a network error would. */
  abort(): Promise<void>;
  /** Sends it on to the server. */
  continue(overrides?: ContinueOverrides): Promise<void>;
}

export type RouteHandler = (route: Route) => unknown;

export interface Download {
  /** As the page suggested it, made safe to join to a folder. */
  filename: string;
  /** The file, until its browser closes. */
  path: string;
  /** Copies the file. Missing folders are made. */
  saveAs(path: string): Promise<void>;
}

export interface Cookie {
  name: string;
  value: string;
  domain: string;
  path: string;
  /** In seconds since 1970; -1 for a session cookie. */
  expires: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite?: 'Strict' | 'Lax' | 'None';
  partitionKey?: { topLevelSite: string; hasCrossSiteAncestor: boolean };
}

/** With neither `url` nor `domain`, it is for the open page, or else for `baseURL`. */
export interface NewCookie extends Partial<Cookie> {
  name: string;
  value: string;
  url?: string;
}

export interface StorageState {
  version?: number;
  cookies: Cookie[];
  origins: { origin: string; localStorage: { name: string; value: string }[] }[];
}

export interface ConsoleMessage {
  /** `log`, `info`, `warning`, `error` and so on. */
  type: string;
  text: string;
}
