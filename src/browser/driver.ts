import { SessionClosedError, type Session } from '../cdp/connection';
import { ChromeLaunchError } from '../chrome/launch-error';
import type { Attempt } from '../engine/attempt';
import { Call } from '../engine/call';
import { isError } from '../engine/errors';
import { runOutsideScope } from '../engine/scope';
import { checkOptions, type Rules } from '../support/rules';
import { WAIT_RULES } from './arguments';
import { Context } from './context';
import { answerDialogs } from './dialogs';
import { credentialsOf } from './emulation';
import { captureEvidence, captureTracePicture } from './evidence';
import { Handlers } from './handlers';
import { Interception } from './interception';
import { openDrivers } from './open-drivers';
import { Operation } from './operation';
import type { ResolvedOptions } from './options';
import type { Page } from './page';
import { PageLog } from './page-log';
import { CallQueue } from './queue';
import { tokensIn } from './storage';
import { readStorageState } from './storage-file';
import { Traffic } from './traffic';
import type { DialogHandler, WaitOptions } from './types';

const KINDS = {
  action: { timeout: 'actionTimeout', changesPage: true },
  navigation: { timeout: 'navigationTimeout', changesPage: true },
  read: { timeout: 'actionTimeout', changesPage: false },
  assertion: { timeout: 'assertionTimeout', changesPage: false },
  wait: { timeout: 'navigationTimeout', changesPage: false },
} as const;

export interface CallSpec {
  title: string;
  kind: keyof typeof KINDS;
  options?: WaitOptions;
  /** What `options` may hold, where that is more than a timeout. */
  rules?: Rules<WaitOptions>;
  /** The tab to work on. Default: the one that the browser is on when the call's turn comes. */
  page?: Page;
  /** It is about the browser, and works even if the tab that it is on has closed. */
  needsNoPage?: boolean;
  /** It asks nothing of the page's scripts, which a dialog freezes. */
  worksUnderDialog?: boolean;
}

/** An error whose message already says which call failed. */
export class CompleteError extends Error {}

/** The state behind one CSTestingBrowser, and the one way in which its calls are run. */
export class Driver {
  readonly log = new PageLog();
  readonly interception: Interception;
  readonly traffic: Traffic;
  dialogHandler: DialogHandler | undefined;
  /** The tab that the browser is on, if that is not the first. */
  switchedTo: Page | undefined;
  /** The tabs before this index are not new any more. */
  firstNewTab = 1;

  private readonly queue = new CallQueue();
  private readonly running = new Set<Operation>();
  private readonly witnessed = new WeakSet<Attempt>();
  private opening: Promise<Context> | undefined;
  private closing: Promise<void> | undefined;
  private isClosed = false;
  private lastPage: Page | undefined;
  private readonly handlers = new Handlers(this.running);
  private readonly initScripts: string[] = [];
  private secrets: string[] = [];

  constructor(readonly options: ResolvedOptions) {
    this.interception = new Interception(options, this.handlers);
    this.traffic = new Traffic(options.navigationTimeout);
  }

  /** Starts Chrome on first use. */
  context(): Promise<Context> {
    openDrivers.add(this);
    this.opening ??= runOutsideScope(async () => {
      const { options } = this;
      const state =
        options.storageState === undefined ? undefined : readStorageState(options.storageState);
      this.secrets = [...credentialsOf(options), ...(state ? tokensIn(state) : [])];
      return await Context.open({
        options,
        state,
        prepare: (session, page) => this.prepare(session, page),
        watchWorker: (session) => this.watch(session),
      });
    });
    return this.opening;
  }

  /** Queues a call that works on a page. */
  perform<Value>(spec: CallSpec, work: (op: Operation) => Promise<Value>): Promise<Value> {
    return this.enqueue<Value>(spec, async (call, letOthersRun) => {
      const op = await this.begin(spec, call as Call<unknown>, letOthersRun);
      this.running.add(op);
      call.onCancel = (reason) => op.stop(reason);
      try {
        if (KINDS[spec.kind].changesPage) await this.beforeAction(op);
        const working = work(op);
        if (spec.kind === 'wait') letOthersRun();
        const value = await working;
        op.throwIfStopped();
        return value;
      } finally {
        op.finish();
        this.running.delete(op);
        await this.trace(op, spec);
      }
    });
  }

  /** Queues a call that needs no Chrome. */
  enqueue<Value>(
    { title, kind }: Pick<CallSpec, 'title' | 'kind'>,
    work: (call: Call<Value>, letOthersRun: () => void) => Value | Promise<Value>,
  ): Promise<Value> {
    const call = new Call<Value>({ title, kind: 'browser', onlyWaits: kind === 'wait' });
    if (this.isClosed || (this.closing && !this.handlers.queue)) {
      call.reject(new Error(`${title}: the browser is closed.`));
    }
    const queue = this.handlers.queue ?? this.queue;
    queue.add(call as Call<unknown>, async (letOthersRun) => {
      call.begin();
      try {
        call.resolve(await work(call, letOthersRun));
      } catch (error) {
        call.reject(withTitle(title, error));
      }
    });
    return call.promise;
  }

  /** Adds a script that runs in every new document, before the page's own. */
  async addInitScript(context: Context, source: string): Promise<void> {
    this.initScripts.push(source);
    await forEachSession(context, (session) =>
      session.send('Page.addScriptToEvaluateOnNewDocument', { source }),
    );
  }

  /** Waits for the calls made so far, then closes. Never rejects. */
  close(): Promise<void> {
    const inHandler = this.handlers.queue !== undefined;
    this.closing ??= (inHandler ? Promise.resolve() : this.queue.drained()).then(() =>
      this.dispose(),
    );
    return this.closing;
  }

  /** Closes without waiting for calls, which then fail. */
  async closeNow(): Promise<void> {
    this.isClosed = true;
    for (const op of this.running) op.stop(new Error('the browser was closed.'));
    await this.close();
  }

  /** As `closeNow`, but a context in a shared Chrome is disposed of while the next test starts. */
  async release(): Promise<void> {
    const closing = this.closeNow();
    const { isolation, userDataDir } = this.options;
    if (isolation === 'process' || userDataDir !== undefined) await closing;
  }

  private async dispose(): Promise<void> {
    this.isClosed = true;
    const context = await this.opening?.catch(() => undefined);
    await context?.dispose();
    openDrivers.delete(this);
  }

  private async begin(
    spec: CallSpec,
    call: Call<unknown>,
    letOthersRun: () => void,
  ): Promise<Operation> {
    const { timeout } = checkOptions(spec.options ?? {}, spec.rules ?? WAIT_RULES, 'of this call');
    if (this.isClosed) throw new Error('the browser is closed.');
    const context = await this.context();
    // It was cancelled while Chrome started.
    if (call.isSettled) await call.outcome;
    const page = spec.page ?? this.switchedTo ?? context.firstPage;
    this.lastPage = page;
    this.handlers.scope = call.scope;
    if (call.scope) this.offerEvidence(call.scope.attempt, context);
    if (!spec.needsNoPage) this.checkUsable(page, spec);
    this.handlers.throwUnreported();
    const limits = { timeout: this.options[KINDS[spec.kind].timeout], ownTimeout: timeout };
    return new Operation({ call, step: call.begin(), context, page, letOthersRun, ...limits });
  }

  private checkUsable(page: Page, spec: CallSpec): void {
    if (page.closedBecause) {
      const advice =
        page.wasClosedNormally && !spec.page ? ' Go to another with switchToTab().' : '';
      throw new Error(`${page.closedBecause}.${advice}`);
    }
    if (page.frozenBy && !spec.worksUnderDialog && this.handlers.queue) {
      throw new Error(
        `the page is frozen until ${page.frozenBy} is answered. Make this call after that.`,
      );
    }
  }

  private async beforeAction(op: Operation): Promise<void> {
    const { slowMo } = this.options;
    if (slowMo > 0) {
      op.extend(slowMo);
      await op.sleep(slowMo);
    }
    op.page.loadsBeforeAction = op.page.mainFrame.loads;
    this.firstNewTab = op.context.allPages.length;
    op.context.downloads.firstNew = op.context.downloads.transfers.length;
  }

  private watch(session: Session): void {
    this.log.follow(session);
    this.traffic.add(session);
  }

  private prepare(session: Session, page: Page): Promise<unknown> {
    this.watch(session);
    for (const source of this.initScripts) {
      // A new tab's or frame's first document can be there before we are.
      session.sendAndForget('Page.addScriptToEvaluateOnNewDocument', {
        source,
        runImmediately: true,
      });
    }
    if (session === page.session) this.answerDialogsOf(page);
    return this.interception.apply(session, page);
  }

  private answerDialogsOf(page: Page): void {
    answerDialogs(page, {
      timeout: this.options.actionTimeout,
      handler: () => {
        const handler = this.dialogHandler;
        return handler && ((dialog) => this.handlers.run(() => handler(dialog)));
      },
      onProblem: (problem) => this.handlers.reportProblem(problem),
    });
  }

  private offerEvidence(attempt: Attempt, context: Context): void {
    if (this.witnessed.has(attempt)) return;
    this.witnessed.add(attempt);
    for (const secret of this.secrets) attempt.setup.secrets.add(secret);
    const firstEntry = this.log.count;
    attempt.evidenceSources.add(async () => {
      const page = this.lastPage?.wasClosedNormally ? context.pages[0] : this.lastPage;
      if (!page || this.isClosed) return undefined;
      const log = this.log.entries.filter((entry) => entry.number >= firstEntry);
      return captureEvidence(page, log);
    });
  }

  private async trace(op: Operation, spec: CallSpec): Promise<void> {
    const { step, call } = op.setup;
    const mode = call.scope?.attempt.setup.trace ?? 'off';
    if (mode === 'off' || !step || spec.needsNoPage || call.isSettled) return;
    step.result.picture = await captureTracePicture(op.page);
  }
}

/** Sends something to every tab and cross-site frame. One that closes meanwhile does not matter. */
export function forEachSession(
  context: Context,
  send: (session: Session, page: Page) => Promise<unknown>,
): Promise<unknown> {
  const ignoreClosed = (error: unknown): void => {
    if (!(error instanceof SessionClosedError)) throw error;
  };
  return Promise.all(
    [...context.sessions].map(([session, page]) => send(session, page).catch(ignoreClosed)),
  );
}

export function withTitle(title: string, error: unknown): unknown {
  if (!isError(error) || error instanceof CompleteError) return error;
  // One failure to start is shared by every test that needed that Chrome.
  if (error instanceof ChromeLaunchError) return new ChromeLaunchError(error.message);
  const titled = new Error(`${title}: ${error.message}`);
  titled.name = error.name === 'TimeoutError' ? error.name : 'Error';
  return titled;
}
