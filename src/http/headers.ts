import { unescape } from 'node:querystring';
import { UsageError } from '../support/usage-error';
import type { RequestAuth, RequestOptions } from './types';

/** Puts the headers and `auth` of `options` on top of those already there. */
export function applyHeaders(headers: Headers, options: RequestOptions): void {
  const given = options.headers ?? {};
  for (const [name, value] of given instanceof Headers ? given : Object.entries(given)) {
    setHeader(headers, name, value);
  }
  if (options.auth) setHeader(headers, 'authorization', authorization(options.auth));
}

/** fetch refuses a URL with a user name, so that moves into a header. */
export function moveUserInfo(url: URL, headers: Headers): void {
  if (!url.username && !url.password) return;
  const auth = { username: unescape(url.username), password: unescape(url.password) };
  headers.set('authorization', authorization(auth));
  url.username = '';
  url.password = '';
}

/** These come along when headers are copied from another tool, and fetch works them out itself. */
export function dropComputedHeaders(headers: Headers, url: URL): void {
  const host = headers.get('host')?.toLowerCase();
  if (host !== undefined && host !== url.host) {
    throw new UsageError(
      `The header "host" cannot be set: it is always the URL's, ${url.host}. Put the host in the ` +
        'URL, or send "x-forwarded-host" if the server reads that.',
    );
  }
  headers.delete('host');
  // With one that is too small, fetch would wait until the timeout.
  headers.delete('content-length');
}

function authorization(auth: RequestAuth): string {
  if ('bearer' in auth) return `Bearer ${auth.bearer}`;
  return `Basic ${Buffer.from(`${auth.username}:${auth.password}`).toString('base64')}`;
}

function setHeader(headers: Headers, name: string, value: string | number | undefined): void {
  if (!['string', 'number', 'undefined'].includes(typeof value)) {
    throw new UsageError(`The header "${name}" must be a string or a number.`);
  }
  try {
    if (value === undefined) headers.delete(name);
    else headers.set(name, String(value));
  } catch {
    // Node's own message shows the value, which may be a credential.
    throw new UsageError(
      `The header "${name}" cannot be sent. A name has no spaces or colons, and a value has no ` +
        'line breaks and only Latin-1 characters.',
    );
  }
}
