import { unescape } from 'node:querystring';
import { MASK } from '../engine/secrets';

const CREDENTIAL_ENDING =
  /(token|secret|passw(or)?d|passphrase|apikey|credentials?|signature|sess(ion)?(-?id)?|jwt|cookie|authorization)$/;
const CREDENTIAL_LAST_WORD = /(^|-)(key|sig|auth|sid|pass|pwd)$/;
const USER_INFO = /^([^/?#]*\/\/)([^/?#]*)@/;
const PARAMETER = /([?&#])([^=?&#]+)=([^&#]*)/g;

/** A shorter value that only may be a credential is more likely a word, such as `key=name`. */
const MIN_TOKEN_LENGTH = 8;

/** Whether a header, parameter or field of this name holds a credential. */
export function isCredentialName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replace(/[_.]/g, '-')
    .toLowerCase();
  return CREDENTIAL_ENDING.test(words) || CREDENTIAL_LAST_WORD.test(words);
}

/** Works on the text, so that a URL which does not parse can be shown too. */
export function maskUrl(url: string | URL): string {
  return String(url)
    .replace(USER_INFO, (_all, scheme: string, userInfo: string) => {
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
  return [userSecret, unescape(userSecret), ...inQuery];
}

export function credentialsInHeaders(headers: Headers): string[] {
  return [...headers].flatMap(([name, value]) => {
    if (name === 'cookie') return value.split(';').flatMap(credentialsInCookie);
    if (name === 'set-cookie') return value.split(';', 1).flatMap(credentialsInCookie);
    if (name.endsWith('authorization')) return credentialsInAuthorization(value);
    return isCredentialName(name) ? [value] : [];
  });
}

/** The values of fields such as `password` and `access_token`, at any depth. */
export function credentialsInJson(text: string): string[] {
  const found: string[] = [];
  try {
    JSON.parse(text, (name, value: unknown) => {
      const isLongText = typeof value === 'string' && value.length >= MIN_TOKEN_LENGTH;
      if (isLongText && isCredentialName(name)) found.push(value);
      return value;
    });
  } catch {
    // What is not JSON has no fields.
  }
  return found;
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
