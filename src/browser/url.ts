import { checkValue, aString } from '../support/rules';
import { aTextOrRegExp } from './arguments';
import type { UrlPattern } from './types';

const BOUNDARIES = '/?#.';
const LOCAL_ADDRESS = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?([/?#]|$)|^[\w.-]+:\d+([/?#]|$)/i;

export function resolveUrl(url: string, baseURL: string | undefined): string {
  checkValue(url, aString, 'The URL');
  const typed = url.trim();
  if (LOCAL_ADDRESS.test(typed)) return `http://${typed}`;
  if (URL.canParse(typed, baseURL)) return new URL(typed, baseURL).href;
  const fix = /^[a-z]+:/i.test(typed)
    ? 'Check how it is spelled.'
    : 'Start it with http:// or https://, or set baseURL (--base-url).';
  throw new Error(`${JSON.stringify(url)} is not a whole URL. ${fix}`);
}

export function urlMatcher(pattern: UrlPattern): (url: string) => boolean {
  checkValue(pattern, aTextOrRegExp, 'A URL pattern');
  if (typeof pattern !== 'string') return (url) => url.search(pattern) !== -1;
  const matches = (url: string): boolean =>
    pattern.includes('*') ? matchesGlob(url, pattern) : url.includes(pattern);
  // People write spaces and accents as they see them in the address bar.
  return (url) => matches(url) || matches(decode(url));
}

function matchesGlob(url: string, glob: string): boolean {
  const pieces = glob.split(/\*+/);
  const last = pieces.pop() ?? '';
  let from = 0;
  for (const piece of pieces) {
    const at = url.indexOf(piece, from);
    if (at === -1) return false;
    from = at + piece.length;
  }
  if (last === '') return true;
  for (let at = url.indexOf(last, from); at !== -1; at = url.indexOf(last, at + 1)) {
    const next = url[at + last.length];
    if (next === undefined || BOUNDARIES.includes(next)) return true;
  }
  return false;
}

function decode(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

export function exactUrlMatcher(
  url: string,
  baseURL: string | undefined,
): (url: string) => boolean {
  const whole = resolveUrl(url, baseURL);
  return (actual) => actual === whole;
}
