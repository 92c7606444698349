export type RequestAuth = { username: string; password: string } | { bearer: string };

type QueryValue = string | number | boolean;

export interface RequestOptions {
  /** A header that is `undefined` is left out, even if the client has a default for it. */
  headers?: Record<string, string | number | undefined> | Headers;
  /** Added to the URL's own query. A list repeats its name. */
  query?: Record<string, QueryValue | readonly QueryValue[] | undefined> | URLSearchParams;
  auth?: RequestAuth;
  /** Milliseconds for the whole exchange, redirects and body included. 30,000 by default; 0 is none. */
  timeout?: number;
  /** `'follow'` by default. `'manual'` gives the redirect itself, and `'error'` fails on one. */
  redirect?: 'follow' | 'manual' | 'error';
}

export interface RequestClientOptions extends RequestOptions {
  /** What relative URLs are resolved against. It may itself be relative to the run's base URL. */
  baseURL?: string;
}

export interface ResponseData<Body = unknown> {
  status: number;
  /** Names are in lower case. Several `set-cookie` headers are joined by line breaks. */
  headers: Record<string, string>;
  /** Parsed, if the response says that it is JSON and it is. Otherwise the text. */
  body: Body;
  /** The body as text. */
  rawBody: string;
  bytes: Buffer;
  /** Where the response came from, after any redirects. */
  url: string;
}

interface ResponseChecks<Next> {
  expectStatus(status: number): Next;
  /** The header equals a string, or matches a RegExp or a matcher. With no value, it is present. */
  expectHeader(name: string, value?: string | RegExp | object): Next;
  /** A string or RegExp is compared with the text, a Buffer with the bytes, the rest with the JSON. */
  expectBody(expected: unknown): Next;
  /** The value at a path such as `items[0].id` equals `expected`, as with `toEqual`. */
  expectJson(path: string, expected: unknown): Next;
}

/** A response that has arrived. Its checks throw at once. */
export interface ApiResponse extends ResponseChecks<ApiResponse> {
  getResponse<Body = unknown>(): ResponseData<Body>;
}

/** A request under way. Await it, or chain checks to it first. */
export interface PendingResponse extends ResponseChecks<PendingResponse>, Promise<ApiResponse> {
  getResponse<Body = unknown>(): Promise<ResponseData<Body>>;
}

export interface RequestClient {
  get(url: string | URL, options?: RequestOptions): PendingResponse;
  head(url: string | URL, options?: RequestOptions): PendingResponse;
  delete(url: string | URL, options?: RequestOptions): PendingResponse;
  /** Strings, Buffers, Blobs, `FormData` and `URLSearchParams` are sent as they are, the rest as JSON. */
  post(url: string | URL, body?: unknown, options?: RequestOptions): PendingResponse;
  put(url: string | URL, body?: unknown, options?: RequestOptions): PendingResponse;
  patch(url: string | URL, body?: unknown, options?: RequestOptions): PendingResponse;
  /** Sends a request with any method, and checks its status. */
  verifyStatus(
    method: string,
    url: string | URL,
    status: number,
    options?: RequestOptions & { body?: unknown },
  ): PendingResponse;
  /** A client with these defaults on top of this one's, and cookies of its own. */
  create(defaults?: RequestClientOptions): RequestClient;
}
