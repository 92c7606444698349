import type { Protocol } from 'devtools-protocol';
import type { Session } from '../cdp/connection';
import { HIT_BINDING, WORLD_NAME } from '../injected/protocol';
import { Frame, World } from './frame';

/** Keeps a tab's frames in step with the events of its sessions. */
export class FrameTree {
  readonly main: Frame;
  /** Rises whenever a navigation ends in any way: a new document, a new hash, or nothing. */
  endedNavigations = 0;
  private readonly frames = new Map<string, Frame>();

  constructor(
    mainId: string,
    session: Session,
    private readonly changed: () => void,
  ) {
    this.main = this.frame(mainId, session);
  }

  frame(id: string, session: Session): Frame {
    const frame = this.frames.get(id) ?? new Frame(id, session);
    this.frames.set(id, frame);
    return frame;
  }

  has(id: string): boolean {
    return this.frames.has(id);
  }

  all(): Frame[] {
    return [...this.frames.values()];
  }

  /** Chrome sends no event when the user chooses to stay on a page. */
  cancelNavigations(): void {
    for (const frame of this.frames.values()) frame.navigation = 'none';
    this.endedNavigations++;
    this.changed();
  }

  /** Learns the address of a document that came before we listened. Never rejects. */
  async catchUp(session: Session): Promise<void> {
    const answer = await session.send('Page.getFrameTree').catch(() => undefined);
    const root = answer?.frameTree.frame;
    const frame = root?.url ? this.frames.get(root.id) : undefined;
    if (root && frame?.url === 'about:blank') frame.url = urlOf(root);
    this.changed();
  }

  follow(session: Session): void {
    this.followNavigation(session);
    this.followWorlds(session);
  }

  private followNavigation(session: Session): void {
    const update = (id: string, change: (frame: Frame) => void): void => {
      change(this.frame(id, session));
      this.changed();
    };
    session.on('Page.frameRequestedNavigation', ({ frameId, disposition, url }) => {
      if (disposition !== 'currentTab') return;
      update(frameId, (frame) => frame.expectNavigation('requested', url));
    });
    session.on('Page.frameScheduledNavigation', ({ frameId, reason, delay, url }) => {
      if (delay > 0 || !/Refresh/.test(reason)) return;
      update(frameId, (frame) => frame.expectNavigation('requested', url));
    });
    session.on('Page.frameStartedNavigating', ({ frameId, navigationType, url, loaderId }) => {
      if (/sameDocument/i.test(navigationType)) return;
      update(frameId, (frame) => {
        frame.expectNavigation('started', url);
        frame.nextLoaderId = loaderId;
      });
    });
    // Older Chromes have only this one.
    session.on('Page.frameStartedLoading', ({ frameId }) =>
      update(frameId, (frame) => {
        if (frame.navigation === 'requested') frame.expectNavigation('started');
      }),
    );
    session.on('Page.frameNavigated', ({ frame: navigated, type }) =>
      update(navigated.id, (frame) => {
        frame.url = urlOf(navigated);
        frame.commit(navigated.loaderId, session);
        if (type === 'BackForwardCacheRestore') frame.markLoaded();
        this.endedNavigations++;
      }),
    );
    session.on('Page.navigatedWithinDocument', ({ frameId, url }) =>
      update(frameId, (frame) => {
        frame.url = url;
        this.endedNavigations++;
      }),
    );
    session.on('Page.lifecycleEvent', ({ frameId, loaderId, name }) =>
      update(frameId, (frame) => {
        // A popup or a cross-site frame can have its document before we listen to its session.
        // A new process also reports the empty document that it holds until the real one comes.
        const awaitsLoader = frame.navigation === 'started' && frame.nextLoaderId !== '';
        const isNew = loaderId === frame.nextLoaderId || (frame !== this.main && !awaitsLoader);
        if (name === 'commit' && isNew) frame.commit(loaderId, session);
        if (name === 'DOMContentLoaded') frame.isParsed = true;
        if (name === 'load') frame.markLoaded();
      }),
    );
    // Also how a 204, a download and window.stop() end.
    session.on('Page.frameStoppedLoading', ({ frameId }) =>
      update(frameId, (frame) => {
        frame.markLoaded();
        if (frame.navigation !== 'started') return;
        frame.navigation = 'none';
        this.endedNavigations++;
      }),
    );
    session.on('Page.frameDetached', ({ frameId, reason }) => {
      if (reason === 'swap') return;
      update(frameId, (frame) => {
        frame.isDetached = true;
        frame.destroyWorlds(() => true);
        this.frames.delete(frameId);
      });
    });
  }

  private followWorlds(session: Session): void {
    const destroy = (matches: (world: World) => boolean): void => {
      for (const frame of this.frames.values()) {
        frame.destroyWorlds((world) => world.session === session && matches(world));
      }
      this.changed();
    };
    session.on('Runtime.executionContextCreated', ({ context }) => {
      const { frameId, isDefault } = context.auxData as { frameId?: string; isDefault?: boolean };
      if (!frameId || (!isDefault && context.name !== WORLD_NAME)) return;
      const frame = this.frame(frameId, session);
      frame.session = session;
      frame.setWorld(
        isDefault ? 'main' : 'agent',
        new World(session, context.id, context.uniqueId),
      );
      this.changed();
    });
    session.on('Runtime.executionContextDestroyed', ({ executionContextUniqueId }) =>
      destroy((world) => world.uniqueId === executionContextUniqueId),
    );
    session.on('Runtime.executionContextsCleared', () => destroy(() => true));
    session.onClose(() => destroy(() => true));
    session.on('Runtime.bindingCalled', ({ name, executionContextId }) => {
      if (name !== HIT_BINDING) return;
      for (const frame of this.frames.values()) {
        const world = frame.worlds.get('agent');
        if (world?.session === session && world.id === executionContextId) frame.hits++;
      }
    });
  }
}

function urlOf(frame: Protocol.Page.Frame): string {
  return frame.unreachableUrl ?? frame.url + (frame.urlFragment ?? '');
}
