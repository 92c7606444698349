/** The arguments and results of the browser's calls. */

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
