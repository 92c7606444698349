import {
  aDuration,
  aRecord,
  aString,
  either,
  oneOf,
  type Rule,
  type Rules,
} from '../support/rules';
import type { RequestClientOptions, RequestOptions } from './types';

type VerifyOptions = RequestOptions & { body?: unknown };

const someHeaders: Rule = {
  expected: "an object such as { accept: 'text/csv' }",
  accepts: (value) => value instanceof Headers || isRecord(value),
  isSecret: true,
};

const aQuery: Rule = {
  expected: 'an object such as { page: 2 }',
  accepts: (value) => value instanceof URLSearchParams || isRecord(value),
  isSecret: true,
};

const anAuth: Rule = {
  ...either(aRecord({ username: aString, password: aString }), aRecord({ bearer: aString })),
  expected: '{ username, password } or { bearer }, with a string for each',
  isSecret: true,
};

export const REQUEST_RULES: Rules<RequestOptions> = {
  headers: someHeaders,
  query: aQuery,
  auth: anAuth,
  timeout: aDuration,
  redirect: oneOf('follow', 'manual', 'error'),
};

export const CLIENT_RULES: Rules<RequestClientOptions> = { baseURL: aString, ...REQUEST_RULES };

export const VERIFY_RULES: Rules<VerifyOptions> = {
  ...REQUEST_RULES,
  body: { expected: 'anything', accepts: () => true },
};

/** Not a Map or a promise, whose lack of entries would pass for an empty object. */
function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}
