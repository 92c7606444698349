// What flows ask of the driver beyond its public calls.
import type { QueryPart, TextPattern } from '../injected/protocol';
import { escapeRegExp } from '../support/escape-regexp';
import type { Finder } from './finder';
import { blur, type } from './keyboard';
import { askDocument, findDocument } from './locate';
import { Locator } from './locator';
import { reachStage } from './navigation';
import { click } from './pointer';
import { parseSelector } from './selector';
import { callAgent } from './world-calls';

const IS_FIELD = 'xpath=self::input | self::textarea | self::select';
const QUOTE_FAMILIES = [/['‘’]/g, /["“”„]/g];

/** Types and leaves the field, so that the page hears of the change. */
export function fill(field: Locator, text: string, onPassword: () => void): Promise<void> {
  return field.target.perform({ title: 'fill', kind: 'action' }, async (op, path) => {
    const { at, secret } = await type(op, path, text);
    if (secret) onPassword();
    if (!op.page.wasClosedNormally) await blur(op, at);
  });
}

/** A plain click waits only until the document that it opened is parsed. */
export function clickAndLoad(element: Locator): Promise<void> {
  return element.target.perform({ title: 'click', kind: 'action' }, async (op, path) => {
    const at = await findDocument(op, path.frames);
    const before = [at, ...at.parents].map(({ frame }) => ({ frame, commits: frame.commits }));
    await click(op, path, {}, { button: 'left', count: 1 });
    for (const { frame, commits } of before) {
      if (frame.commits === commits || op.page.wasClosedNormally) continue;
      op.nextStage(op.options.navigationTimeout);
      await reachStage(op, frame, 'isLoaded', true);
    }
  });
}

/** What a reader sees in the element: a field's value, or else its text on one line. */
export async function shownText(element: Locator): Promise<string> {
  const text = await element.target.perform({ title: 'read', kind: 'read' }, async (op, path) => {
    const { value } = await askDocument(op, path.frames, (world, wait) =>
      callAgent(op, world, 'read', wait, path.query, { read: 'shownText' }),
    );
    return String(value);
  });
  return (await element.locator(IS_FIELD).count()) > 0 ? element.inputValue() : text;
}

/** As `locator()`, but a quotation mark in a text matches its curly and its straight form. */
export function locateWithAnyQuotes(within: Finder, selector: string): Locator {
  const query = (): QueryPart[] => parseSelector(selector).map(withAnyQuotes);
  return new Locator(within.target.narrow({ description: selector, query }));
}

function withAnyQuotes(part: QueryPart): QueryPart {
  if (part.kind === 'text') return { ...part, text: anyQuotesPattern(part.text, true) };
  if (part.kind === 'attribute') return { ...part, value: anyQuotesPattern(part.value, false) };
  return part;
}

function anyQuotesPattern(pattern: TextPattern, collapsesSpace: boolean): TextPattern {
  if (!('text' in pattern)) return pattern;
  const text = collapsesSpace ? pattern.text.replace(/\s+/g, ' ').trim() : pattern.text;
  const literal = escapeRegExp(text);
  const source = QUOTE_FAMILIES.reduce((all, marks) => all.replace(marks, marks.source), literal);
  if (source === literal) return pattern;
  return { source: pattern.exact ? `^${source}$` : source, flags: '' };
}
