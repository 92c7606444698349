import { TARGET_CLOSED, type Session } from '../cdp/connection';
import { HIT_BINDING, WORLD_NAME } from '../injected/protocol';
import { agentSource } from './agent-source';
import type { Frame } from './frame';
import { FrameTree } from './frame-tree';
import type { ResolvedOptions } from './options';
import type { Dialog } from './types';

/** What a page needs of the browser that it belongs to. */
export interface PageOwner {
  readonly options: ResolvedOptions;
  /** Called for the tab's session and for each cross-site frame's, before they run. */
  prepare(session: Session, page: Page): void;
  /** Called at every change of any of its pages. */
  readonly listeners: Set<() => void>;
}

/** One tab. */
export class Page {
  readonly frames: FrameTree;
  /** Resolves when Chrome has worked through the tab's set-up. Never rejects. */
  readonly ready: Promise<void>;
  dialog: Dialog | undefined;
  /** How many documents the tab had loaded when the last action began. */
  loadsBeforeAction = 0;
  /** The test knows of it, so it is no new tab any more. */
  isClaimed = false;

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
    const { width, height } = owner.options.viewport;
    const metrics = { width, height, deviceScaleFactor: 1, mobile: false };
    session.sendAndForget('Emulation.setDeviceMetricsOverride', metrics);
    // Tests run side by side, and each of their pages must believe that it is the one in front.
    session.sendAndForget('Emulation.setFocusEmulationEnabled', { enabled: true });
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
    for (const listener of this.owner.listeners) listener();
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
  private attach(session: Session): Promise<void> {
    this.frames.follow(session);
    session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
      const child = session.connection.session(sessionId);
      if (!child) return;
      if (targetInfo.type !== 'iframe') return letGo(child);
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
    this.owner.prepare(session, this);
    const ready = this.frames.catchUp(session);
    session.sendAndForget('Runtime.runIfWaitingForDebugger');
    return ready;
  }
}

/** Resumes a target that is none of our business, such as a worker or another run's tab. */
export function letGo(session: Session): void {
  const detach = (): void =>
    session.parent?.sendAndForget('Target.detachFromTarget', { sessionId: session.id });
  session.send('Runtime.runIfWaitingForDebugger').then(detach, detach);
}
