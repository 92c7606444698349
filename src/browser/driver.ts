import { AsyncLocalStorage } from 'node:async_hooks';
import type { Session } from '../cdp/connection';
import { ChromeLaunchError } from '../chrome/launch-error';
import type { Attempt } from '../engine/attempt';
import { Call } from '../engine/call';
import { isError } from '../engine/errors';
import { runInScope, runOutsideScope, type Scope } from '../engine/scope';
import { checkOptions, type Rules } from '../support/rules';
import { WAIT_RULES } from './arguments';
import { Context } from './context';
import { answerDialogs } from './dialogs';
import { captureEvidence, captureTracePicture } from './evidence';
import { openDrivers } from './open-drivers';
import { Operation } from './operation';
import type { ResolvedOptions } from './options';
import type { Page } from './page';
import { PageLog } from './page-log';
import { CallQueue } from './queue';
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

/** Handlers get a queue of their own: the call that is waiting for them blocks the main one. */
const handlerQueue = new AsyncLocalStorage<{ driver: Driver; queue: CallQueue }>();

/** The state behind one CSTestingBrowser, and the one way in which its calls are run. */
export class Driver {
  readonly log = new PageLog();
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
  private lastScope: Scope | undefined;
  private unreportedProblem: Error | undefined;

  constructor(readonly options: ResolvedOptions) {}

  /** Starts Chrome on first use. */
  context(): Promise<Context> {
    openDrivers.add(this);
    this.opening ??= runOutsideScope(() =>
      Context.open(this.options, (session, page) => this.prepare(session, page)),
    );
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
    const inHandler = handlerQueue.getStore()?.driver === this;
    if (this.isClosed || (this.closing && !inHandler)) {
      call.reject(new Error(`${title}: the browser is closed.`));
    }
    const queue = inHandler ? (handlerQueue.getStore()?.queue ?? this.queue) : this.queue;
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

  /** Runs a handler of the user's as part of the test that is using the browser. */
  runHandler<Value>(handler: () => Value): Value {
    const run = (): Value => handlerQueue.run({ driver: this, queue: new CallQueue() }, handler);
    const scope = this.lastScope;
    return scope?.isOpen ? runInScope({ scope }, run) : runOutsideScope(run);
  }

  /** Fails the call that is under way; with none, the test; with no test, the next call. */
  reportProblem(problem: Error): void {
    const op =
      [...this.running].findLast(({ setup }) => !setup.call.onlyWaits) ?? [...this.running][0];
    if (op) op.stop(problem);
    else if (this.lastScope?.isOpen) this.lastScope.crash(problem);
    else this.unreportedProblem = problem;
  }

  /** Waits for the calls made so far, then closes. Never rejects. */
  close(): Promise<void> {
    const inHandler = handlerQueue.getStore()?.driver === this;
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
    this.lastScope = call.scope;
    if (call.scope) this.offerEvidence(call.scope.attempt, context);
    if (!spec.needsNoPage) this.checkUsable(page, spec);
    const problem = this.unreportedProblem;
    this.unreportedProblem = undefined;
    if (problem) throw problem;
    const limits = { timeout: this.options[KINDS[spec.kind].timeout], ownTimeout: timeout };
    return new Operation({ call, step: call.begin(), context, page, letOthersRun, ...limits });
  }

  private checkUsable(page: Page, spec: CallSpec): void {
    if (page.closedBecause) {
      const advice =
        page.wasClosedNormally && !spec.page ? ' Go to another with switchToTab().' : '';
      throw new Error(`${page.closedBecause}.${advice}`);
    }
    if (page.dialog && !spec.worksUnderDialog && handlerQueue.getStore()?.driver === this) {
      throw new Error(
        'the page is frozen until its dialog is answered. Make this call after the handler returns.',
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
  }

  private prepare(session: Session, page: Page): void {
    this.log.follow(session);
    if (session !== page.session) return;
    answerDialogs(page, {
      timeout: this.options.actionTimeout,
      handler: () => {
        const handler = this.dialogHandler;
        return handler && ((dialog) => this.runHandler(() => handler(dialog)));
      },
      onProblem: (problem) => this.reportProblem(problem),
    });
  }

  private offerEvidence(attempt: Attempt, context: Context): void {
    if (this.witnessed.has(attempt)) return;
    this.witnessed.add(attempt);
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

export function withTitle(title: string, error: unknown): unknown {
  if (!isError(error) || error instanceof CompleteError) return error;
  // One failure to start is shared by every test that needed that Chrome.
  if (error instanceof ChromeLaunchError) return new ChromeLaunchError(error.message);
  const titled = new Error(`${title}: ${error.message}`);
  titled.name = error.name === 'TimeoutError' ? error.name : 'Error';
  return titled;
}
