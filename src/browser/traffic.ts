import type { Protocol } from 'devtools-protocol';
import type { Session } from '../cdp/connection';
import { maskUrl } from '../http/credentials';
import { within } from '../support/within';
import type { Operation } from './operation';
import { lowerCased, toRequest } from './route';
import type { NetworkRequest, NetworkResponse, UrlPattern } from './types';
import { urlMatcher } from './url';

const RECENT_SHOWN = 5;
const KEPT_BODY_BYTES = 100 * 1024 ** 2;

interface Watcher {
  onRequest?(request: NetworkRequest): void;
  /** `build` is called only for the response that is wanted, since it fetches the body. */
  onResponse?(url: string, build: () => NetworkResponse): void;
}

interface Exchange {
  request: NetworkRequest;
  /** Called with the reason, if the body did not arrive. */
  onEnd?: (session: Session, failure?: string) => void;
}

/** Follows requests across tabs and frames, from the first wait for one. */
export class Traffic {
  private isWanted = false;
  private readonly unfollowed = new Set<Session>();
  private readonly watchers = new Set<Watcher>();
  private readonly exchanges = new Map<string, Exchange>();

  constructor(private readonly bodyTimeout: number) {}

  add(session: Session): void {
    if (this.isWanted) return this.follow(session);
    this.unfollowed.add(session);
    session.onClose(() => this.unfollowed.delete(session));
  }

  private follow(session: Session): void {
    session.on('Network.requestWillBeSent', (event) => {
      const { requestId, request, type, redirectResponse, initiator } = event;
      if (request.method === 'OPTIONS' && initiator.type === 'preflight') return;
      const earlier = this.exchanges.get(requestId);
      if (earlier && redirectResponse) this.announce(earlier, redirectResponse, requestId, false);
      const exchange = { request: toRequest(request, type) };
      this.exchanges.set(requestId, exchange);
      for (const watcher of this.watchers) watcher.onRequest?.(exchange.request);
    });
    session.on('Network.responseReceived', ({ requestId, response }) => {
      const exchange = this.exchanges.get(requestId);
      if (exchange) this.announce(exchange, response, requestId, true);
    });
    const end = (requestId: string, failure?: string): void => {
      this.exchanges.get(requestId)?.onEnd?.(session, failure);
      this.exchanges.delete(requestId);
    };
    session.on('Network.loadingFinished', ({ requestId }) => end(requestId));
    session.on('Network.loadingFailed', ({ requestId, errorText }) => end(requestId, errorText));
    session.sendAndForget('Network.enable', {});
    // Kept outside the page, a body has its own bytes and outlasts a navigation. Old Chromes refuse it.
    session.sendAndForget('Network.configureDurableMessages', {
      maxTotalBufferSize: KEPT_BODY_BYTES,
    });
  }

  waitForRequest(op: Operation, pattern: UrlPattern): Promise<NetworkRequest> {
    return this.waitFor(op, pattern, (offer) => ({
      onRequest: (request) => offer(request.url, () => request),
    }));
  }

  waitForResponse(op: Operation, pattern: UrlPattern): Promise<NetworkResponse> {
    return this.waitFor(op, pattern, (onResponse) => ({ onResponse }));
  }

  private async waitFor<Found>(
    op: Operation,
    pattern: UrlPattern,
    watch: (offer: (url: string, build: () => Found) => void) => Watcher,
  ): Promise<Found> {
    const matches = urlMatcher(pattern);
    let others: string[] = [];
    let found: Found | undefined;
    const watcher = watch((url, build) => {
      if (matches(url)) found ??= build();
      else others = [...others, url].slice(-RECENT_SHOWN);
      op.page.changed();
    });
    const describe = (): string =>
      others.length > 0
        ? `none matches. The latest were:${others.map((url) => `\n  ${maskUrl(url).slice(0, 200)}`).join('')}`
        : 'there was none. Start the wait before the action that causes it';
    this.watchers.add(watcher);
    this.isWanted = true;
    for (const session of this.unfollowed) this.follow(session);
    this.unfollowed.clear();
    try {
      await op.until(() => found, describe, 'browser');
      return found as Found;
    } finally {
      this.watchers.delete(watcher);
    }
  }

  private announce(
    exchange: Exchange,
    raw: Protocol.Network.Response,
    requestId: string,
    hasBody: boolean,
  ): void {
    let response: NetworkResponse | undefined;
    const build = (): NetworkResponse => {
      const content = hasBody
        ? this.fetchBody(exchange, requestId)
        : Promise.resolve(Buffer.alloc(0));
      // Nobody may ever ask for it.
      content.catch(() => {});
      const body = async (): Promise<Buffer> => {
        const bytes = await within(this.bodyTimeout, content);
        if (bytes) return bytes;
        throw new Error(
          `The body of ${maskUrl(raw.url)} has not arrived after ${this.bodyTimeout} ms.`,
        );
      };
      const text = async (): Promise<string> => (await body()).toString();
      const json = async <Body>(): Promise<Body> => JSON.parse(await text()) as Body;
      return {
        url: raw.url,
        status: raw.status,
        headers: lowerCased(raw.headers),
        request: exchange.request,
        body,
        text,
        json,
      };
    };
    for (const watcher of this.watchers)
      watcher.onResponse?.(raw.url, () => (response ??= build()));
  }

  /** As soon as it is there: an old Chrome drops it at the next navigation. */
  private async fetchBody(exchange: Exchange, requestId: string): Promise<Buffer> {
    const session = await new Promise<Session>((resolve, reject) => {
      exchange.onEnd = (owner, failure) =>
        failure
          ? reject(
              new Error(`The body of ${maskUrl(exchange.request.url)} did not arrive: ${failure}.`),
            )
          : resolve(owner);
    });
    const { body, base64Encoded } = await session.send('Network.getResponseBody', { requestId });
    return Buffer.from(body, base64Encoded ? 'base64' : 'utf8');
  }
}
