import { aString, checkValue, show } from '../support/rules';
import { UsageError } from '../support/usage-error';
import { maskUrl } from './credentials';
import type { RequestOptions } from './types';

const HAS_SCHEME = /^[a-z][a-z\d+.-]*:/i;

export function isHttp(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** Each of `bases`, outermost first, is resolved against the one before it. */
export function resolveUrl(url: string | URL, bases: (string | undefined)[]): URL {
  if (!(url instanceof URL)) checkValue(url, aString, 'The URL');
  const text = String(url).trim();
  const quoted = JSON.stringify(maskUrl(text));
  const base = HAS_SCHEME.test(text) ? undefined : resolveBase(bases, quoted);
  if (!URL.canParse(text, base)) {
    throw new UsageError(`${quoted} is not a valid URL. Check how it is spelled.`);
  }
  const resolved = new URL(text, base);
  if (!isHttp(resolved)) {
    throw new UsageError(`${quoted} is not an HTTP URL. Start it with http:// or https://.`);
  }
  return resolved;
}

function resolveBase(bases: (string | undefined)[], quotedUrl: string): string {
  const given = bases.filter((base) => base !== undefined);
  const innermost = given.pop();
  if (innermost !== undefined) return resolveUrl(innermost, given).href;
  throw new UsageError(
    `${quotedUrl} is a relative URL, and there is no base URL. Start it with http:// or https://, ` +
      'set baseURL (--base-url), or use request.create({ baseURL }).',
  );
}

/** A name in a later query replaces that name in an earlier one. The URL's own query is kept as written. */
export function addQuery(url: URL, queries: RequestOptions['query'][]): void {
  const added = new URLSearchParams();
  for (const query of queries) {
    const entries = query instanceof URLSearchParams ? [...query] : Object.entries(query ?? {});
    for (const [name] of entries) added.delete(name);
    for (const [name, values] of entries) {
      if (values === undefined) continue;
      for (const value of [values].flat()) added.append(name, queryText(name, value));
    }
  }
  if (added.size > 0) url.search += `${url.search ? '&' : ''}${added.toString()}`;
}

function queryText(name: string, value: unknown): string {
  if (['string', 'number', 'boolean'].includes(typeof value)) return String(value);
  throw new UsageError(
    `The query value "${name}" must be a string, a number, true or false, or a list of those, ` +
      `but it is ${show(value)}.`,
  );
}
