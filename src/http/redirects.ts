import { isCredentialName, maskUrl } from './credentials';
import { moveUserInfo } from './headers';
import type { Hop } from './prepare';
import { isHttp } from './url';

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

export const SEE_THE_REDIRECT = "To check the redirect itself, pass { redirect: 'manual' }.";

/** Where a response redirects to, if it does. */
export function locationOf({ status, headers }: Response): string | undefined {
  const location = headers.get('location');
  if (location === null || !REDIRECT_STATUSES.includes(status)) return undefined;
  // Headers are read as Latin-1, and servers write this one in UTF-8.
  return Buffer.from(location, 'latin1').toString();
}

/** The request that follows a redirect, by the rules of the Fetch standard. */
export function nextHop(hop: Hop, status: number, location: string): Hop {
  const url = URL.canParse(location, hop.url.href) ? new URL(location, hop.url) : undefined;
  if (!url || !isHttp(url)) {
    throw new Error(
      `it redirects to "${maskUrl(location)}", which is not an HTTP URL. ${SEE_THE_REDIRECT}`,
    );
  }
  const headers = new Headers(hop.headers);
  if (url.origin !== hop.url.origin) deleteHeaders(headers, isCredentialName);
  moveUserInfo(url, headers);
  if (!turnsIntoGet(hop.method, status)) return { ...hop, url, headers };
  deleteHeaders(headers, (name) => name.startsWith('content-'));
  return { method: 'GET', url, headers, payload: undefined };
}

function turnsIntoGet(method: string, status: number): boolean {
  if (status === 303) return method !== 'HEAD';
  return (status === 301 || status === 302) && method === 'POST';
}

function deleteHeaders(headers: Headers, isUnwanted: (name: string) => boolean): void {
  for (const name of [...headers.keys()].filter(isUnwanted)) headers.delete(name);
}
