import type { Connection } from '../cdp/connection';

/** A Chrome that answers commands. */
export interface Chrome {
  readonly connection: Connection;
  /** Ends a Chrome that we started, and leaves any other running. Never rejects. */
  close(): Promise<void>;
}

/** Which Chrome to drive. Browsers that ask for the same one can share it. */
export interface ChromeRequest {
  headless: boolean;
  executablePath?: string;
  args?: readonly string[];
  userDataDir?: string;
  /** Lighthouse measures whether a page can use it. */
  keepsBackForwardCache?: boolean;
  port?: number;
  wsEndpoint?: string;
}

export const START_TIMEOUT = 30_000;
