// Locators as people write them in a line: where they end, and what a word processor did to them.

const DOUBLE_QUOTES = '"“”„‟«»';
const SINGLE_QUOTES = "'‘’‚‛";
const BEFORE_A_QUOTED_VALUE = '=(,';
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** How a part of a locator can start with an `=` that is its own. */
const OWN_EQUALS = [
  /\s*[a-zA-Z_][\w:.-]*\s*=\s*(?:"(?:[^"\\]|\\.){0,9999}"|'(?:[^'\\]|\\.){0,9999}')(?=\s*(?:=|>>))/y,
  /\s*(?:xpath|css|nth)\s*=/y,
];

/**
 * Makes unusual spaces plain, and the quotes around values straight. Every character keeps its
 * position, so a place found in the result is the same place in the original.
 */
export function straighten(written: string): string {
  const text = written.replace(/[^\S ]/g, ' ');
  if (!/[“”„‟«»‘’‚‛]/.test(text)) return text;
  const characters = text.split('');
  let open: { mark: string; family: string; isCurly: boolean } | undefined;
  let previous = '';
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\') {
      at++;
    } else if (!open) {
      const family = [DOUBLE_QUOTES, SINGLE_QUOTES].find((marks) => marks.includes(character));
      if (family && previous !== '' && BEFORE_A_QUOTED_VALUE.includes(previous)) {
        const mark = family.charAt(0);
        open = { mark, family, isCurly: character !== mark };
        characters[at] = mark;
      }
    } else if (character === open.mark || (open.isCurly && closes(text, at, open.family))) {
      characters[at] = open.mark;
      open = undefined;
    } else if (open.isCurly && open.mark === '"' && SINGLE_QUOTES.includes(character)) {
      // What curled the quotes around it has curled this apostrophe too.
      characters[at] = "'";
    }
    if (character !== ' ') previous = character;
  }
  return characters.join('');
}

/** The mark in "It’s" closes nothing. */
function closes(text: string, at: number, family: string): boolean {
  return family.includes(text.charAt(at)) && !WORD_CHARACTER.test(text.charAt(at + 1));
}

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
