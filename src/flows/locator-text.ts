// Finds where a locator ends in a line.
import { straighten } from './typography';

/** Between a field's locator and the text for it. */
export const VALUE_MARKER = /=\s*value\s*:/i;

/** How a part of a locator can start with an `=` that is its own. */
const OWN_EQUALS = [
  /\s*[a-zA-Z_][\w:.-]*\s*=\s*(?:"(?:[^"\\]|\\.){0,9999}"|'(?:[^'\\]|\\.){0,9999}')(?=\s*(?:=|>>))/y,
  /\s*(?:xpath|css|nth)\s*=/y,
];

/** Splits `L=TEXT` at the first `=` that is not the locator's own. Undefined if there is none. */
export function splitAfterLocator(written: string): [locator: string, rest: string] | undefined {
  const text = straighten(written);
  let locatorGoesTo = endOfOwnEquals(text, text.startsWith('>>') ? '>>'.length : 0);
  for (const at of outsideBracketsAndQuotes(text)) {
    if (at < locatorGoesTo) continue;
    if (text[at] === '=') return [written.slice(0, at), written.slice(at + 1)];
    if (text.startsWith(' >> ', at)) {
      locatorGoesTo = endOfOwnEquals(text, at + ' >>'.length);
    }
  }
  return undefined;
}

function endOfOwnEquals(text: string, partStart: number): number {
  for (const pattern of OWN_EQUALS) {
    pattern.lastIndex = partStart;
    if (pattern.test(text)) return pattern.lastIndex;
  }
  return partStart;
}

export function splitAtCommas(written: string): string[] {
  const text = straighten(written);
  const parts: string[] = [];
  let start = 0;
  for (const at of outsideBracketsAndQuotes(text)) {
    if (text[at] !== ',') continue;
    parts.push(written.slice(start, at));
    start = at + 1;
  }
  return [...parts, written.slice(start)];
}

function* outsideBracketsAndQuotes(text: string): Generator<number> {
  let depth = 0;
  let openQuote: string | undefined;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\') at++;
    else if (character === openQuote) openQuote = undefined;
    else if (openQuote) continue;
    else if (character === '"' || character === "'") openQuote = character;
    else if (character === '[' || character === '(') depth++;
    else if (character === ']' || character === ')') depth = Math.max(0, depth - 1);
    else if (depth === 0) yield at;
  }
}
