import { checkValue, firstSet, type Rule } from '../support/rules';
import { UsageError } from '../support/usage-error';
import { encodeBody, type Payload } from './body';
import { credentialsInHeaders, credentialsInUrl, maskUrl } from './credentials';
import { runDefaults } from './defaults';
import { applyHeaders, dropComputedHeaders, moveUserInfo } from './headers';
import type { RequestClientOptions, RequestOptions } from './types';
import { addQuery, resolveUrl } from './url';

const DEFAULTS = { timeout: 30_000, redirect: 'follow' } as const;

const aMethod: Rule = {
  expected: "an HTTP method such as 'GET'",
  accepts: (value) => typeof value === 'string' && /^[a-z-]+$/i.test(value),
};

/** A request as the test's code gave it. */
export interface RequestInput {
  method: string;
  url: string | URL;
  body: unknown;
  options: RequestOptions;
}

/** What goes to the server in one step of a chain of redirects. */
export interface Hop {
  method: string;
  url: URL;
  headers: Headers;
  payload: Payload | undefined;
}

export interface PreparedRequest
  extends Hop, Required<Pick<RequestOptions, 'timeout' | 'redirect'>> {
  /** Method and URL, safe to show. */
  title: string;
  credentials: string[];
}

/** Combines a request with its client's defaults, which are listed outermost first. */
export function prepareRequest(
  input: RequestInput,
  defaults: RequestClientOptions[],
): PreparedRequest {
  checkValue(input.method, aMethod, 'The method');
  const method = input.method.toUpperCase();
  const layers = [...defaults, input.options];

  const bases = [runDefaults(), ...defaults].map(({ baseURL }) => baseURL);
  const url = resolveUrl(input.url, bases);
  addQuery(
    url,
    layers.map(({ query }) => query),
  );
  const title = `${method} ${maskUrl(url)}`;
  const inUrl = credentialsInUrl(url);

  const { payload, isJson } = encodeBody(input.body);
  if (payload !== undefined && (method === 'GET' || method === 'HEAD')) {
    throw new UsageError(`A ${method} request cannot have a body. Use the option "query".`);
  }

  const headers = new Headers();
  for (const layer of defaults) applyHeaders(headers, layer);
  // A client's usual content type does not describe a form.
  if (payload instanceof URLSearchParams) headers.delete('content-type');
  moveUserInfo(url, headers);
  applyHeaders(headers, input.options);
  // Only fetch knows the boundary that belongs in this header.
  if (payload instanceof FormData) headers.delete('content-type');
  if (isJson && !headers.has('content-type')) headers.set('content-type', 'application/json');
  dropComputedHeaders(headers, url);

  const { timeout = DEFAULTS.timeout, redirect = DEFAULTS.redirect } = firstSet(
    ...layers.toReversed(),
  );
  const credentials = [...inUrl, ...credentialsInHeaders(headers)];
  return { method, url, headers, payload, timeout, redirect, title, credentials };
}
