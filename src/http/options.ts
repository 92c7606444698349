import {
  aDuration,
  anObject,
  aString,
  checkOptions,
  oneOf,
  type Rule,
  type Rules,
} from '../support/rules';
import { UsageError } from '../support/usage-error';
import type { RequestClientOptions, RequestOptions } from './types';

export const anything: Rule = { expected: 'anything', accepts: () => true };

// A broken rule shows the value, so those that may hold credentials are checked apart.
export const REQUEST_RULES: Rules<RequestOptions> = {
  headers: anything,
  query: anything,
  auth: anything,
  timeout: aDuration,
  redirect: oneOf('follow', 'manual', 'error'),
};

export const CLIENT_RULES: Rules<RequestClientOptions> = { baseURL: aString, ...REQUEST_RULES };

export function checkRequestOptions<Options extends RequestOptions>(
  options: unknown,
  rules: Rules<Options>,
  where: string,
): Options {
  const checked = checkOptions(options, rules, where);
  const refuse = (name: string, expected: string): never => {
    throw new UsageError(`The option "${name}" ${where} must be ${expected}.`);
  };
  const { headers = {}, query = {}, auth } = checked;
  if (!(headers instanceof Headers) && !isRecord(headers)) {
    refuse('headers', "an object such as { accept: 'text/csv' }");
  }
  if (!(query instanceof URLSearchParams) && !isRecord(query)) {
    refuse('query', 'an object such as { page: 2 }');
  }
  if (auth !== undefined && !isAuth(auth)) {
    refuse('auth', '{ username, password } or { bearer }, with a string for each');
  }
  return checked;
}

/** Not a Map or a promise, whose lack of entries would pass for an empty object. */
function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function isAuth(auth: unknown): boolean {
  if (!anObject.accepts(auth)) return false;
  const fields = auth as Record<string, unknown>;
  const names = Object.keys(fields).sort().join();
  const hasKnownNames = names === 'bearer' || names === 'password,username';
  return hasKnownNames && Object.values(fields).every((value) => typeof value === 'string');
}
