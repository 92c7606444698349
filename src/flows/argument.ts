import type { Locator } from '../browser/locator';
import { parseSelector } from '../browser/selector';
import { splitAfterLocator, splitAtCommas } from './locator-text';
import { Mistake } from './model';
import { PLACEHOLDER, type Session } from './session';
import { straighten } from './typography';
import { quoted, refuseNote } from './values';

const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;
const MAX_NAME_LENGTH = 200;
const MAX_ITEMS = 50;
/** No element has such a name, so the line was cut in the middle of `name=value`. */
const BARE_ATTRIBUTE = /^(?:id|name|class|text|type|value|placeholder|role|href|data-test\w*)$/;

/** A value that may depend on kept texts, and so is known only when its step runs. */
export type Later<Value> = (session: Session) => Value;

/** What the lines above a step mean for it. */
export interface Surroundings {
  isInForEach: boolean;
  keep(name: string): void;
  /** Throws a Mistake if the text is `required` and no line above keeps it. */
  use(name: string, need: 'required' | 'optional'): void;
}

/** What follows a keyword, or a part of that. Its readers throw a Mistake if it does not fit. */
export class Argument {
  readonly written: string;

  constructor(
    private readonly untrimmed: string,
    private readonly surroundings: Surroundings,
  ) {
    this.written = untrimmed.trim();
  }

  /** It may be empty. */
  text(): Later<string> {
    return this.expanded(this.written);
  }

  /** With the spaces at its start, which someone may want to have typed. */
  typedText(): Later<string> {
    return this.expanded(this.untrimmed);
  }

  requiredText(what: string): Later<string> {
    if (this.written === '') throw new Mistake(`The ${what} is missing.`);
    return this.text();
  }

  /** Read now if it can be, so that a mistake shows before any browser starts. */
  value<Value>(what: string, read: (text: string) => Value): Later<Value> {
    const text = this.requiredText(what);
    if (this.written.includes('${')) return (session) => read(text(session).trim());
    const value = read(this.written);
    return () => value;
  }

  selector(): Later<string> {
    const selector = straighten(this.written);
    if (selector === '') throw new Mistake('The locator is missing.');
    const isRelative = selector.startsWith('>>');
    if (isRelative && !this.surroundings.isInForEach) {
      throw new Mistake('A locator can start with >> only between forEach: and endForEach.');
    }
    if (selector !== '>>') checkSelector(isRelative ? selector.slice('>>'.length) : selector);
    return this.expanded(selector);
  }

  locator(): Later<Locator> {
    const selector = this.selector();
    return (session) => session.locate(selector(session));
  }

  keptTextOrLocator(): Later<string | Locator> {
    return this.written.startsWith('$') ? this.keptText() : this.locator();
  }

  /** `$NAME`. */
  keptText(): Later<string> {
    const name = this.name();
    if (!this.written.startsWith('$')) throw new Mistake(`Put a $ before the name: $${name}.`);
    this.surroundings.use(name, 'required');
    return (session) => session.recall(name);
  }

  /** The name under which this step keeps a text. */
  newName(): string {
    const name = this.name();
    this.surroundings.keep(name);
    return name;
  }

  /** The two sides of `L=TEXT`, if it has that form. */
  trySplit(): [Argument, Argument] | undefined {
    const sides = splitAfterLocator(this.written);
    return sides && this.sides(...sides);
  }

  split(what: string): [Argument, Argument] {
    const sides = this.trySplit();
    if (sides) return sides;
    throw new Mistake(`An = and the ${what} are missing, or a quote or bracket is left open.`);
  }

  /** For a last part that cannot hold an `=`, so that the locator may hold any. */
  splitAtLastEquals(what: string): [Argument, Argument] {
    const at = this.written.lastIndexOf('=');
    if (at === -1) throw new Mistake(`An = and the ${what} are missing.`);
    return this.sides(this.written.slice(0, at), this.written.slice(at + 1));
  }

  /** Splits at the first match of `marker`, which comes third. */
  trySplitAt(marker: RegExp): [Argument, Argument, RegExpExecArray] | undefined {
    const match = marker.exec(this.written);
    if (!match) return undefined;
    const after = this.written.slice(match.index + match[0].length);
    return [this.part(this.written.slice(0, match.index)), this.part(after), match];
  }

  splitAt(marker: RegExp, what: string): [Argument, Argument, RegExpExecArray] {
    const parts = this.trySplitAt(marker);
    if (parts) return parts;
    throw new Mistake(`${what} is missing.`);
  }

  list(): Argument[] {
    const items = splitAtCommas(this.written);
    if (items.length > MAX_ITEMS) throw new Mistake(`The list has more than ${MAX_ITEMS} parts.`);
    return items.map((item) => this.part(item));
  }

  private name(): string {
    const name = this.written.replace(/^\$\{(.*)\}$|^\$/s, '$1');
    if (name.length <= MAX_NAME_LENGTH && NAME.test(name)) return name;
    throw new Mistake(`${quoted(name)} is no name. Use letters and digits, with no spaces.`);
  }

  private sides(left: string, right: string): [Argument, Argument] {
    const word = left.trim();
    if (BARE_ATTRIBUTE.test(word)) {
      throw new Mistake(`The locator ends at "${word}". Put its value in quotes: ${word}="…".`);
    }
    return [this.part(left), this.part(right)];
  }

  private part(text: string): Argument {
    return new Argument(text, this.surroundings);
  }

  private expanded(text: string): Later<string> {
    if (!text.includes('${')) return () => text;
    for (const [, name = ''] of text.matchAll(PLACEHOLDER)) this.surroundings.use(name, 'optional');
    return (session) => session.expand(text);
  }
}

function checkSelector(selector: string): void {
  for (const part of partsOf(selector)) {
    if (part.kind === 'css') refuseNote(part.selector.replace(/"[^"]*"|'[^']*'/g, ''));
  }
}

function partsOf(selector: string): ReturnType<typeof parseSelector> {
  try {
    // Whatever is filled in may be a number, as after nth=.
    return parseSelector(selector.replace(PLACEHOLDER, '0'));
  } catch (error) {
    throw new Mistake((error as Error).message.replace(' selector ', ' locator '));
  }
}
