import { TimeoutError } from '../engine/errors';
import { clearTimeout, MAX_TIMER, setTimeout } from '../support/timers';
import type { Cookies } from './cookies';
import { credentialsInBody, credentialsInHeaders, credentialsInUrl, maskUrl } from './credentials';
import { explainNetworkError } from './network-errors';
import type { Hop, PreparedRequest } from './prepare';
import { readResponse, type Received } from './received';
import { locationOf, nextHop, SEE_THE_REDIRECT } from './redirects';

const MAX_REDIRECTS = 20;

export class RequestError extends Error {
  override name = 'RequestError';
}

/**
 * Sends a request and reads its response. It follows redirects itself, because fetch would hide
 * their cookies and pass API keys on to other origins.
 */
export class Exchange {
  private readonly controller = new AbortController();
  private readonly credentials: string[];
  private hop: Hop;
  private redirects = 0;
  /** Known once the headers of the last response have come. */
  private status: number | undefined;

  constructor(
    private readonly request: PreparedRequest,
    private readonly cookies: Cookies | undefined,
  ) {
    this.hop = request;
    this.credentials = [...request.credentials, ...credentialsInBody(request.payload)];
  }

  private get waitingFor(): string {
    if (this.status === undefined) return 'the server had not answered';
    return `the status was ${this.status}, but the body had not finished arriving`;
  }

  abort(): void {
    this.controller.abort();
  }

  async run(): Promise<Received> {
    const { timeout } = this.request;
    const timer =
      timeout > 0 ? setTimeout(() => this.abort(), Math.min(timeout, MAX_TIMER)) : undefined;
    try {
      const response = await this.followRedirects();
      this.status = response.status;
      const bytes = Buffer.from(await response.arrayBuffer());
      const data = readResponse(response, bytes);
      return { title: this.title, data, credentials: this.credentials };
    } catch (error) {
      throw this.explain(error);
    } finally {
      clearTimeout(timer);
    }
  }

  private get title(): string {
    const { title } = this.request;
    return this.redirects > 0 ? `${title} (redirected to ${maskUrl(this.hop.url)})` : title;
  }

  private async followRedirects(): Promise<Response> {
    const { redirect } = this.request;
    for (;;) {
      const response = await this.sendHop();
      const location = locationOf(response);
      if (location === undefined || redirect === 'manual') return response;
      // Its body is of no use, so a fault in it does not matter.
      await response.body?.cancel().catch(() => {});
      if (redirect === 'error') {
        throw new Error(
          `it redirects to ${maskUrl(location)}, and "redirect" is 'error'. ${SEE_THE_REDIRECT}`,
        );
      }
      if (this.redirects === MAX_REDIRECTS) throw new Error(this.describeLoop());
      this.hop = nextHop(this.hop, response.status, location);
      this.redirects += 1;
    }
  }

  private async sendHop(): Promise<Response> {
    const { method, url, payload } = this.hop;
    const headers = new Headers(this.hop.headers);
    this.cookies?.addTo(headers, url);
    const { signal } = this.controller;
    const response = await fetch(url, {
      method,
      headers,
      body: payload,
      redirect: 'manual',
      signal,
    });
    this.cookies?.store(url, response.headers);
    this.credentials.push(
      ...credentialsInUrl(url),
      ...credentialsInHeaders(headers),
      ...credentialsInHeaders(response.headers),
    );
    return response;
  }

  private describeLoop(): string {
    const fix = this.cookies
      ? SEE_THE_REDIRECT
      : `If the server needs its cookies back, use request.create(). ${SEE_THE_REDIRECT}`;
    return `it still redirects after ${MAX_REDIRECTS} redirects, which looks like a loop. ${fix}`;
  }

  private explain(error: unknown): Error {
    if (!this.controller.signal.aborted) {
      return new RequestError(`${this.title} failed: ${explainNetworkError(error, this.hop.url)}`);
    }
    return new TimeoutError(
      `${this.title} timed out after ${this.request.timeout} ms: ${this.waitingFor}. ` +
        'If it needs longer, raise the option "timeout".',
    );
  }
}
