import type { Session } from '../cdp/connection';
import { maskUrl } from '../http/credentials';

/** A JavaScript world in one document. */
export class World {
  isGone = false;
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly session: Session,
    readonly id: number,
    /** Unlike `id`, it cannot mean another world after a change of process. */
    readonly uniqueId: string,
  ) {}

  onGone(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  destroy(): void {
    this.isGone = true;
    for (const listener of this.listeners) listener();
  }
}

/** `main` is the page's own world; `agent` is ours. */
export type WorldName = 'main' | 'agent';

/** What Chrome's events have told us of one frame. */
export class Frame {
  readonly worlds = new Map<WorldName, World>();
  url = 'about:blank';
  /** The page can request a navigation that Chrome then never starts. */
  navigation: 'none' | 'requested' | 'started' = 'none';
  navigatingTo = '';
  isParsed = true;
  isLoaded = true;
  isDetached = false;
  /** How many documents it has had, and how many of them have loaded. */
  commits = 0;
  loads = 0;
  /** How often input has reached the element that it was meant for. */
  hits = 0;
  loaderId = '';
  /** The loader of the navigation that has started. */
  nextLoaderId = '';

  constructor(
    readonly id: string,
    /** It changes as the frame moves between processes. */
    public session: Session,
  ) {}

  expectNavigation(state: 'requested' | 'started', url = this.navigatingTo): void {
    if (this.navigation !== 'started') this.navigation = state;
    this.navigatingTo = url;
  }

  commit(loaderId: string, session: Session): void {
    if (loaderId === this.loaderId) return;
    // After a change of process, the old document goes on answering for a moment.
    this.destroyWorlds((world) => world.session !== session);
    this.session = session;
    this.loaderId = loaderId;
    this.commits++;
    this.navigation = 'none';
    this.isParsed = false;
    this.isLoaded = false;
  }

  markLoaded(): void {
    if (!this.isLoaded) this.loads++;
    this.isParsed = true;
    this.isLoaded = true;
  }

  setWorld(name: WorldName, world: World): void {
    this.worlds.get(name)?.destroy();
    this.worlds.set(name, world);
  }

  destroyWorlds(matches: (world: World) => boolean): void {
    for (const [name, world] of this.worlds) {
      if (!matches(world)) continue;
      this.worlds.delete(name);
      world.destroy();
    }
  }

  describeLoading(): string {
    const url = maskUrl(this.url);
    if (this.navigation !== 'none') return `${maskUrl(this.navigatingTo)} has not answered`;
    if (!this.isParsed) return `the HTML of ${url} has not finished arriving`;
    return `${url} has not finished loading: an image, script or frame is still on its way`;
  }
}
