// Undoes what a word processor does to quotes and spaces.

const DOUBLE_QUOTES = '"“”„‟«»';
const SINGLE_QUOTES = "'‘’‚‛";
const ANY_DOUBLE_QUOTE = new RegExp(`[${DOUBLE_QUOTES}]`, 'g');
const ANY_SINGLE_QUOTE = new RegExp(`[${SINGLE_QUOTES}]`, 'g');
const BEFORE_A_QUOTED_VALUE = '=(,';
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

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

/** Curly quotes count as straight ones: otherwise an `if:` written in Word would just be skipped. */
export function isSameText(first: string, second: string): boolean {
  return plain(first) === plain(second);
}

function plain(text: string): string {
  const straight = text.replace(ANY_SINGLE_QUOTE, "'").replace(ANY_DOUBLE_QUOTE, '"');
  return straight.replace(/\s+/g, ' ').trim();
}

/** Without the double quotes around it, if it has them. */
export function unquoted(text: string): string {
  return /^".*"$/s.test(plain(text)) ? text.slice(1, -1).trim() : text;
}
