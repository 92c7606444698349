import type { Protocol } from 'devtools-protocol';
import type { Connection, Session } from '../cdp/connection';
import { letGo } from './page';

/** Stands for Chrome's default context, which is the profile in `userDataDir`. */
const PERSISTENT = 'persistent';

export interface AttachedTab {
  info: Protocol.Target.TargetInfo;
  /** Paused until it is told to run. */
  session: Session;
}

/** A context that nothing has used, with its first tab. */
export interface BlankContext {
  id: string | undefined;
  tab: AttachedTab;
}

const routers = new WeakMap<Connection, TargetRouter>();

/** Makes the contexts of one Chrome, and hands each new tab to the one that it belongs to. */
export class TargetRouter {
  private readonly receivers = new Map<string, (tab: AttachedTab) => void>();
  private spare: Promise<BlankContext | undefined> | undefined;
  private taken = 0;

  private constructor(private readonly browser: Session) {
    browser.on('Target.attachedToTarget', ({ sessionId, targetInfo: info }) => {
      const session = browser.connection.session(sessionId);
      const receive =
        this.receivers.get(info.browserContextId ?? '') ?? this.receivers.get(PERSISTENT);
      if (!session) return;
      if (receive && !info.subtype) receive({ info, session });
      else letGo(session);
    });
    browser.sendAndForget('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
      filter: [{ type: 'page' }],
    });
  }

  static of(connection: Connection): TargetRouter {
    const router = routers.get(connection) ?? new TargetRouter(connection.browser);
    routers.set(connection, router);
    return router;
  }

  route(id: string | undefined, receive: ((tab: AttachedTab) => void) | undefined): void {
    if (receive) this.receivers.set(id ?? PERSISTENT, receive);
    else this.receivers.delete(id ?? PERSISTENT);
  }

  async create(
    settings: Protocol.Target.CreateBrowserContextRequest | 'persistent',
  ): Promise<BlankContext> {
    const { browser } = this;
    const { browserContextId: id } =
      settings === 'persistent'
        ? { browserContextId: undefined }
        : await browser.send('Target.createBrowserContext', { disposeOnDetach: true, ...settings });
    try {
      let tab: AttachedTab | undefined;
      this.route(id, (attached) => (tab ??= attached));
      // Chrome attaches to a new target before it answers.
      await browser.send('Target.createTarget', { url: 'about:blank', browserContextId: id });
      if (!tab) throw new Error('Chrome opened a tab, but did not hand it over.');
      return { id, tab };
    } catch (error) {
      this.route(id, undefined);
      if (id) browser.sendAndForget('Target.disposeBrowserContext', { browserContextId: id });
      throw error;
    }
  }

  /** As `create`, but from the context that was made ahead, if there is one and it is sound. */
  async takeSpare(): Promise<BlankContext> {
    const waiting = this.spare;
    this.spare = undefined;
    this.taken++;
    const spare = await waiting;
    return spare && !spare.tab.session.closedBecause ? spare : this.create({});
  }

  /**
   * Starts the next test's renderer, the slowest part of a fresh browser, while this test runs.
   * Not after the first: a run of one test would only pay for it.
   */
  prepareSpare(): void {
    if (this.taken < 2) return;
    this.spare ??= this.create({}).then(
      (blank) => {
        const { session } = blank.tab;
        session.on('Inspector.targetCrashed', () =>
          session.connection.closeSession(session, 'The tab crashed'),
        );
        return blank;
      },
      () => undefined,
    );
  }
}
