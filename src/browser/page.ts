import { TARGET_CLOSED, type Session } from '../cdp/connection';
import { HIT_BINDING, WORLD_NAME } from '../injected/protocol';
import { agentSource } from './agent-source';
import { emulate, emulateNetwork } from './emulation';
import type { Frame } from './frame';
import { FrameTree } from './frame-tree';
import type { ResolvedOptions } from './options';
import type { Dialog } from './types';

/** What a page needs of the browser that it belongs to. */
export interface PageOwner {
  readonly options: ResolvedOptions;
  /** Called for the tab's session and for each cross-site frame's, before they run. */
  prepare: (session: Session, page: Page) => Promise<unknown>;
  /** Called for the session of each of a page's own workers, before it runs. */
  watchWorker: (session: Session) => void;
  /** Called at every change of any of its pages. */
  readonly listeners: Set<() => void>;
  changed(): void;
}

/** One tab. */
export class Page {
  readonly frames: FrameTree;
  /** Settles when Chrome has worked through the tab's set-up. */
  readonly ready: Promise<unknown>;
  dialog: Dialog | undefined;
  /** How many documents the tab had loaded when the last action began. */
  loadsBeforeAction = 0;
  /** The test knows of it, so it is no new tab any more. */
  isClaimed = false;
  /** How many requests for its own document are waiting for a route handler. */
  heldRequests = 0;

  constructor(
    readonly id: string,
    readonly session: Session,
    private readonly owner: PageOwner,
  ) {
    this.frames = new FrameTree(id, session, () => this.changed());
    session.onClose(() => this.changed());
    session.on('Inspector.targetCrashed', () =>
      session.connection.closeSession(session, 'The tab crashed'),
    );
    this.ready = this.attach(session);
  }

  get mainFrame(): Frame {
    return this.frames.main;
  }

  get closedBecause(): string | undefined {
    return this.session.closedBecause;
  }

  /** As opposed to having crashed, or having lost its Chrome. */
  get wasClosedNormally(): boolean {
    return this.closedBecause === TARGET_CLOSED;
  }

  onChange(listener: () => void): () => void {
    this.owner.listeners.add(listener);
    return () => this.owner.listeners.delete(listener);
  }

  changed(): void {
    this.owner.changed();
  }

  /** What keeps the page's scripts from running until a handler has answered, if anything. */
  get frozenBy(): string | undefined {
    if (this.dialog) return 'its dialog';
    return this.heldRequests > 0 ? 'the request for its document' : undefined;
  }

  describeDialog(): string | undefined {
    const { dialog } = this;
    return dialog && `the ${dialog.type} dialog "${dialog.message}" is still open`;
  }

  /** Why the page does not answer. */
  describeStall(): string {
    const { mainFrame } = this;
    const loading = mainFrame.navigation === 'started' ? mainFrame.describeLoading() : undefined;
    return (
      this.describeDialog() ??
      loading ??
      'the page is not responding. A script of its own may be stuck in a loop'
    );
  }

  /** The commands go back to back: Chrome keeps their order, and a dialog could block an answer. */
  private attach(session: Session): Promise<unknown> {
    this.frames.follow(session);
    session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
      const child = session.connection.session(sessionId);
      if (!child) return;
      if (targetInfo.type !== 'iframe') return this.attachWorker(child, targetInfo.type);
      this.frames.frame(targetInfo.targetId, child).session = child;
      void this.attach(child);
    });
    session.sendAndForget('Page.enable');
    session.sendAndForget('Page.setLifecycleEventsEnabled', { enabled: true });
    session.sendAndForget('Runtime.enable');
    session.sendAndForget('Runtime.addBinding', {
      name: HIT_BINDING,
      executionContextName: WORLD_NAME,
    });
    session.sendAndForget('Page.addScriptToEvaluateOnNewDocument', {
      source: agentSource(),
      worldName: WORLD_NAME,
      runImmediately: true,
    });
    session.sendAndForget('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
    });
    const ready = Promise.all([
      emulate(session, this.owner.options, session === this.session),
      this.owner.prepare(session, this),
      this.frames.catchUp(session),
    ]);
    // Only the first tab's is awaited. A later one may close at once, or share a process in which
    // the locale and time zone are set already.
    ready.catch(() => {});
    session.sendAndForget('Runtime.runIfWaitingForDebugger');
    return ready;
  }

  private attachWorker(session: Session, type: string): void {
    const commands = emulateNetwork(session, this.owner.options);
    // It may end at any moment, and older Chromes refuse some of these for a worker.
    void Promise.allSettled(commands);
    if (type === 'worker') {
      session.sendAndForget('Runtime.enable');
      this.owner.watchWorker(session);
    } else if (commands.length === 0) {
      // A service worker is never put to sleep while we are attached.
      return letGo(session);
    }
    session.sendAndForget('Runtime.runIfWaitingForDebugger');
  }
}

/** Resumes a target that is none of our business, such as another run's tab. */
export function letGo(session: Session): void {
  const detach = (): void =>
    session.parent?.sendAndForget('Target.detachFromTarget', { sessionId: session.id });
  session.send('Runtime.runIfWaitingForDebugger').then(detach, detach);
}
