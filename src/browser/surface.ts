import type { Query } from '../injected/protocol';
import { quote, WAIT_FOR_SELECTOR_RULES } from './arguments';
import { waitForCondition } from './assertion-chain';
import { ElementAssertions } from './assertions';
import { evaluate, waitForFunction } from './evaluate';
import { Finder } from './finder';
import { pressKey } from './keyboard';
import { askDocument, findDocument } from './locate';
import { Locator } from './locator';
import type * as Api from './types';
import { callAgent } from './world-calls';

const SCRIPT_TITLE_LENGTH = 60;

/** A document: what browser, tab and frame have in common. `click(s)` is `locator(s).click()`. */
export class Surface extends Finder {
  /** The document in an `<iframe>`. It is found anew at each use, so it may load late or reload. */
  frame(selector: string | Locator): Surface {
    return new Surface(this.toLocator(selector).target.inside());
  }

  click(selector: string | Locator, options?: Api.PointerOptions): Promise<void> {
    return this.toLocator(selector).click(options);
  }

  doubleClick(selector: string | Locator, options?: Api.PointerOptions): Promise<void> {
    return this.toLocator(selector).doubleClick(options);
  }

  rightClick(selector: string | Locator, options?: Api.PointerOptions): Promise<void> {
    return this.toLocator(selector).rightClick(options);
  }

  hover(selector: string | Locator, options?: Api.PointerOptions): Promise<void> {
    return this.toLocator(selector).hover(options);
  }

  focus(selector: string | Locator, options?: Api.WaitOptions): Promise<void> {
    return this.toLocator(selector).focus(options);
  }

  dragAndDrop(
    from: string | Locator,
    to: string | Locator,
    options?: Api.PointerOptions,
  ): Promise<void> {
    return this.toLocator(from).dragTo(this.toLocator(to), options);
  }

  upload(
    selector: string | Locator,
    files: string | string[],
    options?: Api.WaitOptions,
  ): Promise<void> {
    return this.toLocator(selector).upload(files, options);
  }

  /** Replaces the content. `''` clears it. */
  type(selector: string | Locator, text: string, options?: Api.WaitOptions): Promise<void> {
    return this.toLocator(selector).type(text, options);
  }

  /** Appends the text key by key. */
  typeKeys(selector: string | Locator, text: string, options?: Api.TypeKeysOptions): Promise<void> {
    return this.toLocator(selector).typeKeys(text, options);
  }

  /** Presses a key, such as `Enter` or `Control+A`, wherever the focus is. */
  pressKey(key: string, options?: Api.WaitOptions): Promise<void> {
    const spec = { title: 'pressKey', detail: quote(key), options };
    return this.target.perform({ ...spec, kind: 'action' }, (op, path) => pressKey(op, path, key));
  }

  select(
    selector: string | Locator,
    option: Api.SelectOption | Api.SelectOption[],
    options?: Api.WaitOptions,
  ): Promise<void> {
    return this.toLocator(selector).select(option, options);
  }

  check(selector: string | Locator, options?: Api.PointerOptions): Promise<void> {
    return this.toLocator(selector).check(options);
  }

  uncheck(selector: string | Locator, options?: Api.PointerOptions): Promise<void> {
    return this.toLocator(selector).uncheck(options);
  }

  textContent(selector: string | Locator, options?: Api.WaitOptions): Promise<string> {
    return this.toLocator(selector).textContent(options);
  }

  inputValue(selector: string | Locator, options?: Api.WaitOptions): Promise<string> {
    return this.toLocator(selector).inputValue(options);
  }

  getAttribute(
    selector: string | Locator,
    name: string,
    options?: Api.WaitOptions,
  ): Promise<string | null> {
    return this.toLocator(selector).getAttribute(name, options);
  }

  isVisible(selector: string | Locator): Promise<boolean> {
    return this.toLocator(selector).isVisible();
  }

  isDisabled(selector: string | Locator, options?: Api.WaitOptions): Promise<boolean> {
    return this.toLocator(selector).isDisabled(options);
  }

  isEditable(selector: string | Locator, options?: Api.WaitOptions): Promise<boolean> {
    return this.toLocator(selector).isEditable(options);
  }

  isSelected(selector: string | Locator, options?: Api.WaitOptions): Promise<boolean> {
    return this.toLocator(selector).isSelected(options);
  }

  /** The document's HTML as it is now. */
  content(): Promise<string> {
    return this.target.perform({ title: 'content', kind: 'read' }, async (op, { frames }) => {
      await findDocument(op, frames);
      return (await askDocument(op, frames, (world) => callAgent(op, world, 'content', 0))).value;
    });
  }

  /** Runs in the page. A function cannot see the test's variables: pass them as arguments. */
  evaluate<Result, Args extends unknown[]>(
    script: (...args: Args) => Result,
    ...args: Args
  ): Promise<Awaited<Result>>;
  evaluate<Result = unknown>(script: string, ...args: unknown[]): Promise<Result>;
  evaluate(script: unknown, ...args: unknown[]): Promise<unknown> {
    const spec = { title: 'evaluate', detail: excerpt(script) };
    return this.target.perform({ ...spec, kind: 'read' }, (op, { frames }) =>
      evaluate(op, frames, script, args),
    );
  }

  /** Waits until the script gives something truthy, and resolves to that. */
  waitForFunction<Result, Args extends unknown[]>(
    script: (...args: Args) => Result,
    ...args: [...Args, Api.WaitOptions?]
  ): Promise<Awaited<Result>>;
  waitForFunction<Result = unknown>(script: string, ...args: unknown[]): Promise<Result>;
  waitForFunction(script: unknown, ...args: unknown[]): Promise<unknown> {
    const options = isTimeoutOption(args.at(-1)) ? (args.pop() as Api.WaitOptions) : undefined;
    const spec = { title: 'waitForFunction', detail: excerpt(script), options };
    return this.target.perform({ ...spec, kind: 'wait' }, (op, { frames }) =>
      waitForFunction(op, frames, script, args),
    );
  }

  /** Waits for any match; for `hidden` and `detached`, until there is none. */
  waitForSelector(selector: string | Locator, options?: Api.WaitForSelectorOptions): Promise<void> {
    const state = options?.state ?? 'attached';
    const spec = { title: 'waitForSelector', options, rules: WAIT_FOR_SELECTOR_RULES };
    const detail = `to be ${state}`;
    return this.toLocator(selector).target.perform({ ...spec, detail, kind: 'wait' }, (op, path) =>
      state === 'visible' || state === 'hidden'
        ? waitForCondition(op, path, { on: 'anyVisible' }, state === 'hidden')
        : waitForCondition(op, path, { on: 'anyAttached' }, state === 'detached'),
    );
  }

  assertThat(element: string | Locator): ElementAssertions {
    return new ElementAssertions({
      target: this.toLocator(element).target,
      isSoft: false,
      not: false,
    });
  }

  /** As `assertThat`, but the test goes on after a miss, and fails at its end. */
  verifyThat(element: string | Locator): ElementAssertions {
    return new ElementAssertions({
      target: this.toLocator(element).target,
      isSoft: true,
      not: false,
    });
  }

  /** @internal */
  protected find(description: string, query: () => Query): Locator {
    return new Locator(this.target.narrow({ description, query }));
  }

  private toLocator(element: string | Locator): Locator {
    return element instanceof Locator ? element : this.locator(element);
  }
}

function isTimeoutOption(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).join() === 'timeout';
}

function excerpt(script: unknown): string {
  if (typeof script !== 'string' && typeof script !== 'function') return '';
  const line = String(script).replace(/\s+/g, ' ').trim();
  return line.length > SCRIPT_TITLE_LENGTH ? `${line.slice(0, SCRIPT_TITLE_LENGTH)}…` : line;
}
