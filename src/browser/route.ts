import { readFileSync } from 'node:fs';
import type { Protocol } from 'devtools-protocol';
import { ProtocolError, type Session } from '../cdp/connection';
import { contentTypeOf } from '../engine/content-type';
import * as rules from '../support/rules';
import type { ContinueOverrides, Fulfillment, NetworkRequest, Route } from './types';

const aBody: rules.Rule = {
  expected: 'a string or a Buffer',
  accepts: (value) => typeof value === 'string' || value instanceof Uint8Array,
};

const FULFILL_RULES: rules.Rules<Fulfillment> = {
  status: { expected: 'an HTTP status', accepts: (value) => /^[1-5]\d\d$/.test(rules.show(value)) },
  headers: rules.anObject,
  contentType: rules.aString,
  body: aBody,
  json: { expected: 'data', accepts: (value) => !(value instanceof Promise) },
  path: rules.aString,
};

const CONTINUE_RULES: rules.Rules<ContinueOverrides> = {
  url: rules.aString,
  method: rules.aString,
  headers: rules.anObject,
  body: aBody,
};

export function lowerCased(headers: object): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), [value].flat().join('\n')]),
  );
}

export function toRequest(
  { url, method, headers, postData }: Protocol.Network.Request,
  type = 'Other',
): NetworkRequest {
  return {
    url,
    method,
    headers: lowerCased(headers),
    body: postData,
    resourceType: type.toLowerCase(),
  };
}

/** Chrome gives a repeated header as several lines, and so may a test. */
function toEntries(headers: Record<string, string>): Protocol.Fetch.HeaderEntry[] {
  return Object.entries(headers).flatMap(([name, lines]) =>
    lines.split('\n').map((value) => ({ name, value })),
  );
}

/** A request that Chrome holds until a handler answers it. */
export class PausedRoute implements Route {
  readonly request: NetworkRequest;
  isAnswered = false;
  /** Told at the first answer, and of any trouble with it. */
  onAnswer = (): void => {};
  onProblem = (_error: Error): void => {};
  private readonly requestId: string;

  constructor(
    private readonly session: Session,
    event: Protocol.Fetch.RequestPausedEvent,
  ) {
    this.requestId = event.requestId;
    this.request = toRequest(event.request, event.resourceType);
  }

  fulfill(response: Fulfillment = {}): Promise<void> {
    const {
      status = 200,
      headers = {},
      contentType,
      body,
      json,
      path,
    } = rules.checkOptions(response, FULFILL_RULES, 'of fulfill()');
    if ([body, json, path].filter((content) => content !== undefined).length > 1) {
      throw new Error('fulfill() takes only one of body, json and path.');
    }
    const content = path === undefined ? (body ?? JSON.stringify(json) ?? '') : readFileSync(path);
    const isPage = this.request.resourceType === 'document';
    const guessed =
      json !== undefined
        ? 'application/json'
        : (path && contentTypeOf(path)) || `text/${isPage ? 'html' : 'plain'}; charset=utf-8`;
    const responseHeaders = toEntries({
      'content-type': contentType ?? guessed,
      ...this.corsHeaders(Object.keys(headers)),
      ...lowerCased(headers),
    });
    const encoded = Buffer.from(content).toString('base64');
    const { requestId } = this;
    return this.answer(() =>
      this.session.send('Fetch.fulfillRequest', {
        requestId,
        responseCode: status,
        responsePhrase: phraseOf(status),
        responseHeaders,
        body: encoded,
      }),
    );
  }

  abort(): Promise<void> {
    return this.answer(() =>
      this.session.send('Fetch.failRequest', { requestId: this.requestId, errorReason: 'Failed' }),
    );
  }

  continue(overrides: ContinueOverrides = {}): Promise<void> {
    const { url, method, headers, body } = rules.checkOptions(
      overrides,
      CONTINUE_RULES,
      'of continue()',
    );
    const changes = {
      url: url && new URL(url, this.request.url).href,
      method,
      headers: headers && toEntries({ ...this.request.headers, ...lowerCased(headers) }),
      postData: body === undefined ? undefined : Buffer.from(body).toString('base64'),
    };
    return this.answer(() =>
      this.session.send('Fetch.continueRequest', { requestId: this.requestId, ...changes }),
    );
  }

  /** A mock of another origin's API would otherwise be blocked by the page's own browser. */
  private corsHeaders(exposed: string[]): Record<string, string> {
    const { origin } = this.request.headers;
    if (!origin) return {};
    return {
      'access-control-allow-origin': origin,
      'access-control-allow-credentials': 'true',
      'access-control-expose-headers': exposed.join(', '),
    };
  }

  private async answer(send: () => Promise<unknown>): Promise<void> {
    if (this.isAnswered) return;
    this.isAnswered = true;
    this.onAnswer();
    try {
      await send();
    } catch (error) {
      // The page may have given up on the request, or have gone, which is no fault.
      if (!(error instanceof ProtocolError) || /InterceptionId|not enabled/i.test(error.message))
        return;
      this.session.sendAndForget('Fetch.failRequest', {
        requestId: this.requestId,
        errorReason: 'Failed',
      });
      this.onProblem(error);
    }
  }
}

/** Chrome refuses a status that it has no phrase for. */
function phraseOf(status: number): string {
  return (require('node:http') as typeof import('node:http')).STATUS_CODES[status] ?? 'Unknown';
}
