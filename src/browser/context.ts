import { SessionClosedError, type Connection, type Session } from '../cdp/connection';
import { START_TIMEOUT } from '../chrome/chrome';
import { leaseChrome, type ChromeLease } from '../chrome/pool';
import { within } from '../support/within';
import type { ResolvedOptions } from './options';
import { letGo, Page, type PageOwner } from './page';

const DISPOSE_TIMEOUT = 10_000;
const PERSISTENT = 'persistent';

const contextsByConnection = new WeakMap<Connection, Map<string, Context>>();

/** Cookies, storage and tabs that belong together, and that no other browser can see. */
export class Context implements PageOwner {
  readonly listeners = new Set<() => void>();
  /** Every tab that it ever had, in opening order. */
  readonly allPages: Page[] = [];

  private constructor(
    readonly options: ResolvedOptions,
    private readonly lease: ChromeLease,
    /** Undefined for the profile in `userDataDir`, which is Chrome's default context. */
    readonly id: string | undefined,
    readonly prepare: PageOwner['prepare'],
  ) {}

  /** Resolves once it has its first tab. */
  static async open(options: ResolvedOptions, prepare: PageOwner['prepare']): Promise<Context> {
    try {
      return await Context.openOnce(options, prepare);
    } catch (error) {
      // The pooled Chrome may have died a moment ago, which is no fault of this test's.
      if (!(error instanceof SessionClosedError)) throw error;
      return Context.openOnce(options, prepare);
    }
  }

  private static async openOnce(
    options: ResolvedOptions,
    prepare: PageOwner['prepare'],
  ): Promise<Context> {
    const isPersistent = options.userDataDir !== undefined;
    const lease = await leaseChrome(options, isPersistent || options.isolation === 'process');
    const { connection } = lease.chrome;
    let context: Context | undefined;
    const create = async (): Promise<Context> => {
      const contexts = contextsOf(connection);
      const { browserContextId } = isPersistent
        ? { browserContextId: undefined }
        : await connection.browser.send('Target.createBrowserContext', { disposeOnDetach: true });
      context = new Context(options, lease, browserContextId, prepare);
      contexts.set(browserContextId ?? PERSISTENT, context);
      await context.openFirstTab();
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

  /** Never rejects. */
  async dispose(): Promise<void> {
    const { browser, id } = this;
    for (const page of this.pages) {
      browser.connection.closeSession(page.session, 'The browser was closed');
    }
    if (id !== undefined) {
      const disposing = browser.send('Target.disposeBrowserContext', { browserContextId: id });
      await within(DISPOSE_TIMEOUT, disposing).catch(() => {});
    }
    contextsOf(browser.connection).delete(id ?? PERSISTENT);
    await this.lease.release();
  }

  adopt(targetId: string, session: Session): void {
    const page = new Page(targetId, session, this);
    this.allPages.push(page);
    page.changed();
  }

  private async openFirstTab(): Promise<void> {
    const { browser, id: browserContextId } = this;
    // Otherwise downloads would pile up in the user's own folder.
    browser.sendAndForget('Browser.setDownloadBehavior', { behavior: 'deny', browserContextId });
    await browser.send('Target.createTarget', { url: 'about:blank', browserContextId });
    // Chrome attaches to a new target before it answers.
    const [page] = this.allPages;
    if (!page) throw new Error('Chrome opened a tab, but did not hand it over.');
    // A navigation would overtake the set-up.
    await page.ready;
  }
}

/** The contexts on a connection. The first call begins to hand each new tab to its context. */
function contextsOf(connection: Connection): Map<string, Context> {
  const known = contextsByConnection.get(connection);
  if (known) return known;
  const contexts = new Map<string, Context>();
  contextsByConnection.set(connection, contexts);
  connection.browser.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    const session = connection.session(sessionId);
    const context = contexts.get(targetInfo.browserContextId ?? '') ?? contexts.get(PERSISTENT);
    if (!session) return;
    if (context && !targetInfo.subtype) context.adopt(targetInfo.targetId, session);
    else letGo(session);
  });
  connection.browser.sendAndForget('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: true,
    flatten: true,
    filter: [{ type: 'page' }],
  });
  return contexts;
}
