import type { Query } from '../injected/protocol';
import type { CallSpec, Driver } from './driver';
import type { Path } from './locate';
import type { Operation } from './operation';
import type { Page } from './page';

/** A way to find elements. It is parsed when it is used, so that a mistake fails that call. */
export interface Search {
  description: string;
  query(): Query;
}

export type TargetCallSpec = Omit<CallSpec, 'page'> & { detail?: string };

/** What a public handle points at: a tab, a frame in it, or elements in that. Immutable. */
export class Target {
  constructor(
    readonly driver: Driver,
    /** Undefined follows the browser from tab to tab. */
    readonly page?: Page,
    private readonly frames: Search[][] = [],
    private readonly searches: Search[] = [],
  ) {}

  get description(): string {
    const describe = (searches: Search[]): string =>
      searches.map((search) => search.description).join(' >> ');
    const frames = this.frames.map((frame) => `frame(${describe(frame)})`);
    return [...frames, describe(this.searches)].filter(Boolean).join(' >> ');
  }

  get path(): Path {
    const toQuery = (searches: Search[]): Query => searches.flatMap((search) => search.query());
    return { frames: this.frames.map(toQuery), query: toQuery(this.searches) };
  }

  narrow(search: Search): Target {
    return new Target(this.driver, this.page, this.frames, [...this.searches, search]);
  }

  /** The document that this points into. */
  document(): Target {
    return new Target(this.driver, this.page, this.frames);
  }

  /** The document inside the frame element that this points at. */
  inside(): Target {
    return new Target(this.driver, this.page, [...this.frames, this.searches]);
  }

  /** The title is the call's name, this target, and any detail. */
  perform<Value>(
    { title, ...spec }: TargetCallSpec,
    work: (op: Operation, path: Path) => Promise<Value>,
  ): Promise<Value> {
    const fullTitle = [title, this.description, spec.detail].filter(Boolean).join(' ');
    return this.driver.perform({ ...spec, title: fullTitle, page: this.page }, async (op) =>
      work(op, this.path),
    );
  }
}
