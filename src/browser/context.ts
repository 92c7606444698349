import { SessionClosedError, type Session } from '../cdp/connection';
import { START_TIMEOUT } from '../chrome/chrome';
import { leaseChrome, type ChromeLease } from '../chrome/pool';
import { within } from '../support/within';
import { Downloads } from './downloads';
import { grantPermissions, proxyFlags, proxySettings } from './emulation';
import type { ResolvedOptions } from './options';
import { Page, type PageOwner } from './page';
import { restoreState } from './storage';
import { TargetRouter, type AttachedTab } from './target-router';
import type { StorageState } from './types';

const DISPOSE_TIMEOUT = 10_000;

export interface ContextSetup {
  options: ResolvedOptions;
  state: StorageState | undefined;
  prepare: PageOwner['prepare'];
  watchWorker: PageOwner['watchWorker'];
}

/** Cookies, storage and tabs that belong together, and that no other browser can see. */
export class Context implements PageOwner {
  readonly options: ResolvedOptions;
  readonly listeners = new Set<() => void>();
  /** Every tab that it ever had, in opening order. */
  readonly allPages: Page[] = [];
  /** The open sessions of its tabs and cross-site frames. */
  readonly sessions = new Map<Session, Page>();
  /** Those that may have local storage. */
  readonly origins = new Set<string>();
  readonly downloads: Downloads;
  private readonly router: TargetRouter;
  private readonly hiddenTabClaims: ((tab: AttachedTab) => void)[] = [];

  private constructor(
    private readonly setup: ContextSetup,
    private readonly lease: ChromeLease,
    /** Undefined for the profile in `userDataDir`, which is Chrome's default context. */
    readonly id: string | undefined,
  ) {
    this.options = setup.options;
    this.downloads = new Downloads(this.browser, id, this);
    this.router = TargetRouter.of(this.browser.connection);
    this.router.route(id, (tab) => this.adopt(tab));
  }

  /** Resolves once it has its first tab. */
  static async open(setup: ContextSetup): Promise<Context> {
    try {
      return await Context.openOnce(setup);
    } catch (error) {
      // The pooled Chrome may have died a moment ago, which is no fault of this test's.
      if (!(error instanceof SessionClosedError)) throw error;
      return Context.openOnce(setup);
    }
  }

  private static async openOnce(setup: ContextSetup): Promise<Context> {
    const { options } = setup;
    const isPersistent = options.userDataDir !== undefined;
    // All contexts of one Chrome share its clipboard.
    const readsClipboard = options.permissions?.includes('clipboard-read') ?? false;
    const isExclusive = isPersistent || options.isolation === 'process' || readsClipboard;
    const proxy = proxySettings(options);
    const args = isPersistent ? [...(options.args ?? []), ...proxyFlags(options)] : options.args;
    const lease = await leaseChrome({ ...options, args }, isExclusive);
    const { connection } = lease.chrome;
    const router = TargetRouter.of(connection);
    // A spare tab would show in a headed Chrome, and would cost a shared remote one its memory.
    const usesSpares =
      options.headless && !isExclusive && !proxy && !options.port && !options.wsEndpoint;

    let context: Context | undefined;
    const create = async (): Promise<Context> => {
      const { id, tab } = await (usesSpares
        ? router.takeSpare()
        : router.create(isPersistent ? 'persistent' : { ...proxy }));
      context = new Context(setup, lease, id);
      await context.start(tab);
      if (usesSpares) router.prepareSpare();
      return context;
    };
    try {
      const opened = await within(START_TIMEOUT, create());
      if (opened) return opened;
      // A Chrome in this state is of no use to the next test either.
      connection.close('Chrome stopped responding');
      throw new Error(`Chrome did not open a tab within ${START_TIMEOUT / 1000} s.`);
    } catch (error) {
      await (context?.dispose() ?? lease.release());
      throw error;
    }
  }

  get browser(): Session {
    return this.lease.chrome.connection.browser;
  }

  get firstPage(): Page {
    return this.allPages[0] as Page;
  }

  get pages(): Page[] {
    return this.allPages.filter((page) => !page.closedBecause);
  }

  hasFrame(id: string): boolean {
    return this.allPages.some((page) => page.frames.has(id));
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }

  prepare(session: Session, page: Page): Promise<unknown> {
    this.sessions.set(session, page);
    session.onClose(() => this.sessions.delete(session));
    if (session === page.session) {
      session.on('Page.frameNavigated', ({ frame: { securityOrigin } }) => {
        if (/^https?:/.test(securityOrigin)) this.origins.add(securityOrigin);
      });
    }
    return this.setup.prepare(session, page);
  }

  watchWorker(session: Session): void {
    this.setup.watchWorker(session);
  }

  /** Lends a tab that the test never sees. It is paused until it is told to run. */
  async withHiddenTab(work: (session: Session) => Promise<void>): Promise<void> {
    const claimed = new Promise<AttachedTab>((resolve) => this.hiddenTabClaims.push(resolve));
    const request = { url: 'about:blank', browserContextId: this.id, background: true };
    const { targetId } = await this.browser.send('Target.createTarget', request);
    try {
      await work((await claimed).session);
    } finally {
      this.browser.sendAndForget('Target.closeTarget', { targetId });
    }
  }

  /** Never rejects. */
  async dispose(): Promise<void> {
    const { browser, id } = this;
    for (const page of this.pages)
      browser.connection.closeSession(page.session, 'The browser was closed');
    if (id !== undefined) {
      const disposing = browser.send('Target.disposeBrowserContext', { browserContextId: id });
      await within(DISPOSE_TIMEOUT, disposing).catch(() => {});
    }
    this.router.route(id, undefined);
    await this.lease.release();
    this.downloads.dispose();
  }

  private async start(tab: AttachedTab): Promise<void> {
    const { state } = this.setup;
    this.adopt(tab);
    // A navigation would overtake the set-up.
    await Promise.all([
      this.firstPage.ready,
      grantPermissions(this.browser, this.id, this.options),
      state && restoreState(this, state),
    ]);
  }

  private adopt(tab: AttachedTab): void {
    const claim = tab.info.openerId === undefined ? this.hiddenTabClaims.shift() : undefined;
    if (claim) return claim(tab);
    this.allPages.push(new Page(tab.info.targetId, tab.session, this));
    this.changed();
  }
}
