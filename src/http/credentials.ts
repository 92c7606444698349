import { unescape } from 'node:querystring';
import { MASK } from '../engine/secrets';
import type { Payload } from './body';

const CREDENTIAL_ENDING =
  /(token|secret|passw(or)?d|passphrase|apikey|credentials?|signature|sess(ion)?(-?id)?|jwt|cookie|authorization)$/;
const CREDENTIAL_LAST_WORD = /(^|-)(key|sig|auth|sid|pass|pwd)$/;
const ONLY_SOUNDS_LIKE_ONE =
  /(^|-)(allow-credentials|(sort|order|group|partition|primary|cache|idempotency|public)-key)$/;
const USER_INFO = /^([^/?#]*\/\/)([^/?#]*)@/;
/** A password with a bare `/`, `?` or `#` is a common reason why a URL does not parse. */
const BROKEN_USER_INFO = /^(\w+:\/\/)([^/?#:]*:.*)@/;
const PARAMETER = /([?&#])([^=?&#]+)=([^&#]*)/g;
const ENCODED_FORM = /^[\w.%[\]-]+=/;

/** A shorter value that only may be a credential is more likely a word, such as `key=name`. */
const MIN_TOKEN_LENGTH = 8;

/** From `auth=true` or `Bearer undefined`. Masking these would garble every other failure. */
const KEYWORDS = ['true', 'false', 'null', 'undefined'];

/** Whether a header, parameter or field of this name holds a credential. */
export function isCredentialName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replace(/[_.[]/g, '-')
    .replaceAll(']', '')
    .toLowerCase();
  if (ONLY_SOUNDS_LIKE_ONE.test(words)) return false;
  return CREDENTIAL_ENDING.test(words) || CREDENTIAL_LAST_WORD.test(words);
}

/** Works on the text, so that a URL which does not parse can be shown too. */
export function maskUrl(url: string | URL): string {
  const text = String(url);
  const isBroken = BROKEN_USER_INFO.test(text) && !URL.canParse(text);
  return text
    .replace(isBroken ? BROKEN_USER_INFO : USER_INFO, (_all, scheme: string, userInfo: string) => {
      // A user name with no password is a token.
      const [, username = ''] = /^([^:]*:)./.exec(userInfo) ?? [];
      return `${scheme}${username}${MASK}@`;
    })
    .replace(PARAMETER, (all, separator: string, name: string) =>
      isCredentialName(unescape(name)) ? `${separator}${name}=${MASK}` : all,
    );
}

export function credentialsInUrl(url: URL): string[] {
  const inQuery = [...url.searchParams]
    .filter(([name]) => isCredentialName(name))
    .filter(([name, value]) => name !== 'key' || value.length >= MIN_TOKEN_LENGTH)
    .map(([, value]) => value);
  const userSecret = url.password || url.username;
  return [userSecret, unescape(userSecret), ...inQuery].filter(isNoKeyword);
}

export function credentialsInHeaders(headers: Headers): string[] {
  return [...headers].flatMap(credentialsInHeader).filter(isNoKeyword);
}

/** The values of fields such as `password` and `access_token`, in a form or at any depth of JSON. */
export function credentialsInBody(body: Payload | undefined): string[] {
  return fieldsOf(body)
    .filter(([name, value]) => value.length >= MIN_TOKEN_LENGTH && isCredentialName(name))
    .map(([, value]) => value)
    .filter(isNoKeyword);
}

function isNoKeyword(value: string): boolean {
  return !KEYWORDS.includes(value);
}

function fieldsOf(body: Payload | undefined): [name: string, value: string][] {
  if (body instanceof URLSearchParams || body instanceof FormData) {
    return [...body].filter((field): field is [string, string] => typeof field[1] === 'string');
  }
  if (typeof body !== 'string') return [];
  const fields: [string, string][] = [];
  try {
    JSON.parse(body, (name, value: unknown) => {
      if (typeof value === 'string') fields.push([name, value]);
      return value;
    });
    return fields;
  } catch {
    return ENCODED_FORM.test(body) ? [...new URLSearchParams(body)] : [];
  }
}

function credentialsInHeader([name, value]: [string, string]): string[] {
  if (name === 'cookie') return value.split(';').flatMap(credentialsInCookie);
  if (name === 'set-cookie') return value.split(';', 1).flatMap(credentialsInCookie);
  if (name.endsWith('authorization')) return credentialsInAuthorization(value);
  return isCredentialName(name) ? [value] : [];
}

function credentialsInCookie(cookie: string): string[] {
  const pair = cookie.trim();
  const value = pair.slice(pair.indexOf('=') + 1);
  return [value.length >= MIN_TOKEN_LENGTH ? value : pair];
}

function credentialsInAuthorization(value: string): string[] {
  const token = value.slice(value.indexOf(' ') + 1);
  if (!/^basic /i.test(value)) return [token];
  const userAndPassword = Buffer.from(token, 'base64').toString();
  return [token, userAndPassword.slice(userAndPassword.indexOf(':') + 1)];
}
