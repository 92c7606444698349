// Tells what kind of line each line of a flow is.
import { nearest } from '../support/nearest';
import { VALUE_MARKER } from './locator-text';
import type { Place } from './model';
import { STEPS, type StepKind } from './steps';
import { quoted } from './values';

export const FILL_EXAMPLE = 'Email:#email=value:ann@shop.test';
export const OPTION_EXAMPLES = {
  'headless=': 'headless=false',
  'headed=': 'headed=true',
  'session=': 'session=shared',
};
export type Option = keyof typeof OPTION_EXAMPLES;

/** Word's manual line break is a vertical tab. */
export const LINE_BREAK = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;
/** Copying from a web page or a chat leaves these at the ends of lines. */
const INVISIBLE = /[\s\u200b\u200e\u200f\u2060]/;
const KEYWORD_AND_SIGN = /^([a-z]+)\s*([=:])/i;

export type Meaning =
  | { is: 'heading'; title: string }
  | { is: 'option'; option: Option; argument: string }
  | { is: 'step'; keyword: string; kind: StepKind; argument: string }
  | { is: 'fill'; argument: string }
  | { is: 'end'; keyword: string }
  | { is: 'unknown' };

export interface Line extends Place {
  written: string;
}

const ENDS = Object.values(STEPS).flatMap(({ endsWith }) => endsWith ?? []);
const KEYWORDS = [...Object.keys(STEPS), ...Object.keys(OPTION_EXAMPLES), ...ENDS];
const BY_LOWER_CASE = new Map(KEYWORDS.map((keyword) => [keyword.toLowerCase(), keyword]));
const BY_BARE_WORD = new Map(KEYWORDS.map((keyword) => [keyword.replace(/[=:]$/, ''), keyword]));

/** The lines that are not empty. */
export function* linesOf(text: string): Generator<Line> {
  for (const [index, line] of text.split(LINE_BREAK).entries()) {
    let start = 0;
    let end = line.length;
    while (start < end && INVISIBLE.test(line.charAt(start))) start++;
    while (start < end && INVISIBLE.test(line.charAt(end - 1))) end--;
    if (start < end) yield { line: index + 1, column: start + 1, written: line.slice(start, end) };
  }
}

export function meaningOf(written: string): Meaning {
  if (written.startsWith('#')) return { is: 'heading', title: written.replace(/^#+/, '').trim() };
  const end = BY_LOWER_CASE.get(written.toLowerCase());
  if (end && ENDS.includes(end)) return { is: 'end', keyword: end };

  const [start = '', word = '', sign = ''] = KEYWORD_AND_SIGN.exec(written) ?? [];
  const keyword = BY_LOWER_CASE.get(word.toLowerCase() + sign);
  if (keyword) {
    const kind = STEPS[keyword];
    const argument = written.slice(start.length);
    if (kind) return { is: 'step', keyword, kind, argument };
    return { is: 'option', option: keyword as Option, argument: argument.trim() };
  }

  const afterLabel = written.slice(written.indexOf(':') + 1);
  return VALUE_MARKER.test(afterLabel) ? { is: 'fill', argument: afterLabel } : { is: 'unknown' };
}

/** What a line that is no step was most likely meant to be. It never quotes a value. */
export function adviceFor(written: string): string {
  const [head = ''] = written.split(/[=:]/, 1);
  const words = head.split(/[^\p{L}]+/u, 4).filter(Boolean);
  // Lists have bullets or numbers in front, and people write "go to" or "end loop".
  const guesses = [words.join(''), words.slice(0, 2).join(''), words[0] ?? ''];
  const [word] = guesses.flatMap((guess) => nearest(guess, [...BY_BARE_WORD.keys()]) ?? []);
  const keyword = word && BY_BARE_WORD.get(word);
  if (keyword) {
    const example = STEPS[keyword]?.example;
    return `Did you mean ${quoted(keyword)}${example ? `, as in ${example}` : ''}?`;
  }
  if (/value/i.test(written)) return `To fill a field, write a line like ${FILL_EXAMPLE}`;
  return 'A step starts with a keyword such as goto:, click= or assertText=.';
}
