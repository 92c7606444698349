import type { Protocol } from 'devtools-protocol';
import type { Session } from '../cdp/connection';
import { isError } from '../engine/errors';
import { maskUrl } from '../http/credentials';
import { show } from '../support/rules';
import { clearTimeout, MAX_TIMER, setTimeout } from '../support/timers';
import { proxyOf } from './emulation';
import type { Handlers } from './handlers';
import type { ResolvedOptions } from './options';
import type { Page } from './page';
import { PausedRoute } from './route';
import type { RouteHandler, UrlPattern } from './types';

export interface RouteEntry {
  pattern: UrlPattern;
  matches: (url: string) => boolean;
  handler: RouteHandler;
}

/** Routes, and HTTP authentication. Chrome pauses requests only once there is a use for it. */
export class Interception {
  routes: RouteEntry[] = [];
  private readonly followed = new WeakSet<Session>();
  private readonly routed = new WeakSet<Session>();
  private readonly challenged = new Set<string>();

  constructor(
    private readonly options: ResolvedOptions,
    private readonly handlers: Handlers,
  ) {}

  /** Brings a session in line with the routes as they are now. */
  async apply(session: Session, page: Page): Promise<void> {
    const hasCredentials =
      (this.options.httpCredentials ?? proxyOf(this.options)?.username) !== undefined;
    const isRouting = this.routes.length > 0;
    const wasRouting = this.routed.has(session);
    if (!isRouting && !wasRouting && !hasCredentials) return;
    if (!this.followed.has(session)) {
      this.followed.add(session);
      session.on('Fetch.requestPaused', (event) =>
        this.dispatch(new PausedRoute(session, event), page, event.frameId),
      );
      session.on('Fetch.authRequired', (event) => this.authenticate(session, event));
    }
    const commands = [session.send('Fetch.enable', { handleAuthRequests: true })];
    if (isRouting || wasRouting) {
      this.routed.add(session);
      // What a cache or a service worker answers would never reach a route.
      commands.push(
        session.send('Network.enable', {}),
        session.send('Network.setCacheDisabled', { cacheDisabled: isRouting }),
        session.send('Network.setBypassServiceWorker', { bypass: isRouting }),
      );
    }
    await Promise.all(commands);
  }

  private dispatch(route: PausedRoute, page: Page, frameId: string): void {
    const { url, method, headers, resourceType } = route.request;
    const entry = this.routes.findLast(({ matches }) => matches(url));
    if (!entry) return void route.continue();
    const askedMethod = headers['access-control-request-method'];
    if (method === 'OPTIONS' && askedMethod) {
      const allowed = {
        'access-control-allow-methods': askedMethod,
        'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
      };
      return void route.fulfill({ status: 204, headers: allowed });
    }

    const giveUp = (problem: string): void => {
      void route.abort();
      if (page.closedBecause) return;
      this.handlers.reportProblem(
        new Error(`the route handler for ${method} ${maskUrl(url)} ${problem}`),
      );
    };
    const { actionTimeout } = this.options;
    const silence = `gave no answer within ${actionTimeout} ms. It must call fulfill(), abort() or continue().`;
    const timer = setTimeout(giveUp, Math.min(actionTimeout, MAX_TIMER), silence).unref();
    const holdsPage = resourceType === 'document' && frameId === page.mainFrame.id;
    if (holdsPage) page.heldRequests++;
    route.onAnswer = () => {
      clearTimeout(timer);
      if (holdsPage) page.heldRequests--;
    };
    route.onProblem = (error) => giveUp(`gave an answer that Chrome refused: ${error.message}`);
    this.handlers
      .run(async () => await entry.handler(route))
      .catch((error: unknown) => giveUp(`threw: ${isError(error) ? error.message : show(error)}`));
  }

  private authenticate(
    session: Session,
    { requestId, authChallenge, request }: Protocol.Fetch.AuthRequiredEvent,
  ): void {
    const { httpCredentials } = this.options;
    const isForOrigin =
      !httpCredentials?.origin ||
      new URL(httpCredentials.origin).origin === new URL(request.url).origin;
    const source =
      authChallenge.source === 'Proxy' ? proxyOf(this.options) : isForOrigin && httpCredentials;
    const { username, password } = source || {};
    // Wrong ones are tried once, and then the page gets the refusal.
    const key = `${authChallenge.source} ${requestId}`;
    const mayTry = username !== undefined && !this.challenged.has(key);
    this.challenged.add(key);
    session.sendAndForget('Fetch.continueWithAuth', {
      requestId,
      authChallengeResponse: mayTry
        ? { response: 'ProvideCredentials', username, password }
        : { response: 'CancelAuth' },
    });
  }
}
