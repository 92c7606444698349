import type { Query, QueryPart } from '../injected/protocol';
import { aString, checkValue } from '../support/rules';

const MAX_SELECTOR_LENGTH = 10_000;
const MAX_SEGMENTS = 50;
const SEPARATOR = /(?<=\s)>>(?=\s)/;
const NARROWING = /^(?:first|last|nth\s*=.*)$/s;
const ATTRIBUTE = /^([a-zA-Z_][\w:.-]*)\s*=(.*)$/s;
const XPATH_START = /^(?:\/|\(|\.\.?\/|\.\.$)/;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']' };

/** Reads a selector into the steps that the page follows. It throws on a malformed one. */
export function parseSelector(selector: string): Query {
  checkValue(selector, aString, 'A selector');
  if (selector.length > MAX_SELECTOR_LENGTH) {
    throw new Error(`A selector can be at most ${MAX_SELECTOR_LENGTH} characters long.`);
  }
  if (selector.split(SEPARATOR).length > MAX_SEGMENTS) {
    throw new Error(`A selector can have at most ${MAX_SEGMENTS} parts.`);
  }
  return splitSegments(selector).map((segment, index) => {
    const part = index > 0 && NARROWING.test(segment) ? narrowing(segment) : search(segment);
    if (typeof part !== 'string') return part;
    throw new Error(`The selector ${JSON.stringify(selector)} is malformed: ${part}.`);
  });
}

/** Splits at each ` >> ` that is not inside quotes, brackets or an unquoted text. */
function splitSegments(selector: string): string[] {
  const segments: string[] = [];
  for (const piece of selector.split(SEPARATOR)) {
    const previous = segments.at(-1);
    const isInside = previous !== undefined && continues(previous.trim(), piece.trim());
    if (isInside) segments[segments.length - 1] += `>>${piece}`;
    else segments.push(piece);
  }
  return segments.map((segment) => segment.trim());
}

function continues(segment: string, next: string): boolean {
  if (NARROWING.test(segment)) return false;
  const [, name, value = ''] = ATTRIBUTE.exec(segment) ?? [];
  const isQuoted = /^\s*["']/.test(value);
  const isFreeText = name === 'text' && !isQuoted;
  if (isFreeText) return !NARROWING.test(next);
  const isFreeValue = name && name !== 'xpath' && name !== 'css' && !isQuoted;
  return !isFreeValue && unclosedIn(segment, name !== 'xpath') !== undefined;
}

/** A string is what is wrong with the segment. */
function narrowing(segment: string): QueryPart | string {
  if (segment === 'first') return { kind: 'nth', index: 0 };
  if (segment === 'last') return { kind: 'nth', index: -1 };
  const digits = /=\s*(-?\d+)$/.exec(segment)?.[1];
  return digits ? { kind: 'nth', index: Number(digits) } : 'nth= takes a whole number, from 0';
}

function search(segment: string): QueryPart | string {
  if (XPATH_START.test(segment)) return xpath(segment);
  const [, name, rest] = ATTRIBUTE.exec(segment) ?? [];
  if (name === undefined || rest === undefined) return css(segment);
  const written = rest.trim();
  if (name === 'xpath') return xpath(written);
  if (name === 'css') return css(written);
  if (written === '') return `there is nothing after ${name}=`;

  const quoted = unquote(written);
  if (quoted === undefined && /^("[^"]*|'[^']*)$/.test(written) && name !== 'text') {
    return `its ${written[0]} is never closed`;
  }
  const text = quoted ?? written;
  if (name === 'text') return { kind: 'text', text: { text, exact: quoted !== undefined } };
  const names = text.split(/\s+/).filter(Boolean);
  if (name === 'class' && names.length > 0) return { kind: 'class', names };
  return { kind: 'attribute', name, value: { text, exact: true } };
}

function css(selector: string): QueryPart | string {
  if (selector === '') return 'it is empty';
  // Chrome would close it silently, and match something else than was meant.
  const unclosed = unclosedIn(selector, true);
  return unclosed
    ? `its ${unclosed} is never closed, so it is not valid CSS`
    : { kind: 'css', selector };
}

function xpath(expression: string): QueryPart | string {
  return expression === '' ? 'there is nothing after xpath=' : { kind: 'xpath', expression };
}

function unquote(text: string): string | undefined {
  const [mark] = text;
  if ((mark !== '"' && mark !== "'") || text.length < 2 || !text.endsWith(mark)) return undefined;
  return text.slice(1, -1).replace(/\\(["'\\])/g, '$1');
}

/** The innermost quote or bracket that is left open. */
function unclosedIn(text: string, hasEscapes: boolean): string | undefined {
  const open: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    const innermost = open.at(-1) ?? '';
    if (character === '\\' && hasEscapes) at++;
    else if (character === (CLOSERS[innermost] ?? innermost)) open.pop();
    else if (innermost !== '"' && innermost !== "'" && `"'([`.includes(character))
      open.push(character);
  }
  return open.at(-1);
}
