import { CSTestingBrowser } from '../browser/browser';
import { Driver } from '../browser/driver';
import { locateWithAnyQuotes } from '../browser/flow-actions';
import type { Locator } from '../browser/locator';
import { resolveOptions } from '../browser/options';
import type { Surface } from '../browser/surface';
import type { Attachment } from '../engine/results';
import { currentScope } from '../engine/scope';
import { ShortSecrets } from './secrets';

export const PLACEHOLDER = /\$\{([^{}]*)\}/g;
const FROM_ENVIRONMENT = /^\s*env\s*:/i;

/** One browser, and what the steps that ran in it have left for the next. */
export class Session {
  readonly browser: CSTestingBrowser;
  readonly kept = new Map<string, string>();
  readonly secrets = new ShortSecrets();
  /** The element that each open forEach is at, innermost last. */
  readonly currentElements: Locator[] = [];
  /** The page, or the frame that steps run in. */
  surface: Surface;
  /** Filling a field leaves it, but a key pressed next is still meant for it. */
  justFilled: Locator | undefined;

  private readonly driver: Driver;

  /** Chrome starts with the first step that needs it. */
  constructor(headless: boolean | undefined) {
    this.driver = new Driver(resolveOptions({ headless }, 'of the flow'));
    this.browser = new CSTestingBrowser(this.driver);
    this.surface = this.browser;
  }

  get actionTimeout(): number {
    return this.driver.options.actionTimeout;
  }

  moveTo(surface: Surface): void {
    this.surface = surface;
    this.justFilled = undefined;
  }

  locate(selector: string, within: Surface = this.surface): Locator {
    const current = this.currentElements.at(-1);
    if (!current || !selector.startsWith('>>')) return locateWithAnyQuotes(within, selector);
    const inner = selector.slice('>>'.length).trim();
    return inner === '' ? current : locateWithAnyQuotes(current, inner);
  }

  /** Fills in `${…}` in one pass, so that what is filled in is never read as a placeholder. */
  expand(text: string): string {
    return text.replace(PLACEHOLDER, (placeholder, name: string) =>
      FROM_ENVIRONMENT.test(name)
        ? this.readEnvironment(name.replace(FROM_ENVIRONMENT, '').trim())
        : (this.kept.get(name) ?? placeholder),
    );
  }

  recall(name: string): string {
    const text = this.kept.get(name);
    if (text !== undefined) return text;
    throw new Error(`No text is kept as ${name}: the getText= step that keeps it has not run.`);
  }

  attach(attachment: Attachment): void {
    currentScope()?.attempt.attachments.push(attachment);
  }

  close(): Promise<void> {
    return this.driver.closeNow();
  }

  private readEnvironment(name: string): string {
    const value = process.env[name];
    if (typeof value !== 'string') {
      throw new Error(`The environment variable ${name} is not set. Set it before the run.`);
    }
    this.secrets.add(value);
    return value;
  }
}
