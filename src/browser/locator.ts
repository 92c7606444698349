import type { Probe, Query } from '../injected/protocol';
import { aString, checkOptions, checkValue, type Rule } from '../support/rules';
import * as args from './arguments';
import { drag } from './drag';
import { Finder } from './finder';
import { select, upload } from './forms';
import type { MouseButton } from './input';
import { focus, pressKey, type, typeKeys } from './keyboard';
import { askUntilDone, type Path } from './locate';
import type { Operation } from './operation';
import { click, hover, setChecked } from './pointer';
import { screenshot } from './screenshot';
import type { TargetCallSpec } from './target';
import type * as Api from './types';
import { callAgent } from './world-calls';

export interface FilterOptions {
  /** Keep the elements that contain this text, in any letter case. */
  hasText?: string | RegExp;
  /** Keep the elements in which this finds something. */
  has?: Locator | string;
}

const anIndex: Rule = { expected: 'a whole number, from 0', accepts: Number.isInteger };

/** A way to find an element. It is looked up anew at each use, and must match only one. */
export class Locator extends Finder {
  first(): Locator {
    return this.find('first', () => [{ kind: 'nth', index: 0 }]);
  }

  last(): Locator {
    return this.find('last', () => [{ kind: 'nth', index: -1 }]);
  }

  /** From 0. */
  nth(index: number): Locator {
    return this.find(`nth=${args.quote(index)}`, () => {
      checkValue(index, anIndex, 'The index of nth()');
      return [{ kind: 'nth', index }];
    });
  }

  filter(options: FilterOptions): Locator {
    const { hasText, has } = options ?? {};
    const conditions = [
      hasText !== undefined && `hasText: ${args.quote(hasText)}`,
      has !== undefined && `has: ${String(has)}`,
    ];
    return this.find(`filter(${conditions.filter(Boolean).join(', ')})`, () => {
      checkOptions(options, { hasText: args.aTextOrRegExp, has: args.aLocator }, 'of filter()');
      const text = hasText === undefined ? undefined : args.toPattern(hasText, false, true);
      const inner = has === undefined ? undefined : this.sibling(has).target.path.query;
      return [{ kind: 'filter', hasText: text, has: inner }];
    });
  }

  /** How many elements match now. It does not wait. */
  count(): Promise<number> {
    return this.target.perform({ title: 'count', kind: 'read' }, countMatches);
  }

  /** A locator for each element that matches now. */
  all(): Promise<Locator[]> {
    return this.target.perform({ title: 'all', kind: 'read' }, async (op, path) =>
      Array.from({ length: await countMatches(op, path) }, (_, index) => this.nth(index)),
    );
  }

  allTextContents(): Promise<string[]> {
    return this.target.perform({ title: 'allTextContents', kind: 'read' }, async (op, path) => {
      const { value } = await askUntilDone(
        op,
        path.frames,
        (world) => callAgent(op, world, 'allTextContents', 0, path.query),
        { value: [] },
      );
      return value;
    });
  }

  click(options?: Api.PointerOptions): Promise<void> {
    return this.press('click', 'left', 1, options);
  }

  doubleClick(options?: Api.PointerOptions): Promise<void> {
    return this.press('doubleClick', 'left', 2, options);
  }

  rightClick(options?: Api.PointerOptions): Promise<void> {
    return this.press('rightClick', 'right', 1, options);
  }

  hover(options: Api.PointerOptions = {}): Promise<void> {
    return this.point('hover', options, (op, path) => hover(op, path, options));
  }

  check(options: Api.PointerOptions = {}): Promise<void> {
    return this.point('check', options, (op, path) => setChecked(op, path, options, true));
  }

  uncheck(options: Api.PointerOptions = {}): Promise<void> {
    return this.point('uncheck', options, (op, path) => setChecked(op, path, options, false));
  }

  dragTo(target: Locator | string, options: Api.PointerOptions = {}): Promise<void> {
    const detail = `to ${target instanceof Locator ? String(target) : args.quote(target)}`;
    const spec = { title: 'drag', detail, options, rules: args.POINTER_RULES };
    return this.target.perform({ ...spec, kind: 'action' }, (op, path) => {
      checkValue(target, args.aLocator, 'The target');
      return drag(op, path, this.sibling(target).target.path, options);
    });
  }

  focus(options?: Api.WaitOptions): Promise<void> {
    return this.act({ title: 'focus', options }, focus);
  }

  /** Replaces the content. `''` clears it. */
  type(text: string, options?: Api.WaitOptions): Promise<void> {
    return this.act({ title: 'type', options }, (op, path) => type(op, path, text));
  }

  /** Appends the text key by key. */
  typeKeys(text: string, options?: Api.TypeKeysOptions): Promise<void> {
    return this.act({ title: 'typeKeys', options, rules: args.TYPE_KEYS_RULES }, (op, path) =>
      typeKeys(op, path, text, options?.delay),
    );
  }

  /** Focuses the element, then presses a key such as `Enter` or `Control+A`. */
  pressKey(key: string, options?: Api.WaitOptions): Promise<void> {
    return this.act({ title: 'pressKey', detail: args.quote(key), options }, (op, path) =>
      pressKey(op, path, key),
    );
  }

  select(option: Api.SelectOption | Api.SelectOption[], options?: Api.WaitOptions): Promise<void> {
    return this.act({ title: 'select', detail: args.quote(option), options }, (op, path) =>
      select(op, path, option),
    );
  }

  upload(files: string | string[], options?: Api.WaitOptions): Promise<void> {
    return this.act({ title: 'upload', detail: args.quote(files), options }, (op, path) =>
      upload(op, path, files),
    );
  }

  textContent(options?: Api.WaitOptions): Promise<string> {
    return this.read('textContent', { read: 'textContent' }, options);
  }

  inputValue(options?: Api.WaitOptions): Promise<string> {
    return this.read('inputValue', { read: 'value' }, options);
  }

  /** Null if the attribute is absent. A form control's `value` is its live value. */
  getAttribute(name: string, options?: Api.WaitOptions): Promise<string | null> {
    return this.read('getAttribute', { read: 'attribute', name }, options);
  }

  /** It never waits, and is false if nothing matches. */
  isVisible(): Promise<boolean> {
    return this.target.perform({ title: 'isVisible', kind: 'read' }, async (op, path) => {
      op.frameNeed = 'visible';
      const { value } = await askUntilDone(
        op,
        path.frames,
        (world) => callAgent(op, world, 'isVisible', 0, path.query),
        { value: false },
      );
      return value;
    });
  }

  isDisabled(options?: Api.WaitOptions): Promise<boolean> {
    return this.read('isDisabled', { read: 'disabled' }, options);
  }

  isEditable(options?: Api.WaitOptions): Promise<boolean> {
    return this.read('isEditable', { read: 'editable' }, options);
  }

  isSelected(options?: Api.WaitOptions): Promise<boolean> {
    return this.read('isSelected', { read: 'selected' }, options);
  }

  screenshot(options: Api.ScreenshotOptions = {}): Promise<Buffer> {
    const spec = { title: 'screenshot', options, rules: args.SCREENSHOT_RULES };
    return this.target.perform({ ...spec, kind: 'read' }, (op, path) =>
      screenshot(op, path, options),
    );
  }

  override toString(): string {
    return this.target.description;
  }

  /** @internal */
  protected find(description: string, query: () => Query): Locator {
    return new Locator(this.target.narrow({ description, query }));
  }

  /** A selector given to a locator is looked up in that locator's document. */
  private sibling(other: Locator | string): Locator {
    return typeof other === 'string' ? new Locator(this.target.document()).locator(other) : other;
  }

  private press(
    title: string,
    button: MouseButton,
    count: number,
    options: Api.PointerOptions = {},
  ): Promise<void> {
    return this.point(title, options, (op, path) => click(op, path, options, { button, count }));
  }

  private point(title: string, options: Api.PointerOptions, work: Work): Promise<void> {
    return this.act({ title, options, rules: args.POINTER_RULES }, work);
  }

  private act(spec: Omit<TargetCallSpec, 'kind'>, work: Work): Promise<void> {
    return this.target.perform({ ...spec, kind: 'action' }, async (op, path) => {
      await work(op, path);
    });
  }

  private read<Value>(title: string, probe: Probe, options?: Api.WaitOptions): Promise<Value> {
    const detail = 'name' in probe ? args.quote(probe.name) : undefined;
    return this.target.perform({ title, detail, kind: 'read', options }, async (op, path) => {
      if ('name' in probe) checkValue(probe.name, aString, "The attribute's name");
      const { value } = await askUntilDone(op, path.frames, (world, wait) =>
        callAgent(op, world, 'read', wait, path.query, probe),
      );
      return value as Value;
    });
  }
}

type Work = (op: Operation, path: Path) => Promise<unknown>;

async function countMatches(op: Operation, { frames, query }: Path): Promise<number> {
  const { value } = await askUntilDone(
    op,
    frames,
    (world) => callAgent(op, world, 'count', 0, query),
    {
      value: 0,
    },
  );
  return value;
}
