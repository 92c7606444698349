import { nextTurn } from '../support/timers';
import type { Chrome, ChromeRequest } from './chrome';

export interface ChromeLease {
  chrome: Chrome;
  /** Never rejects. */
  release(): Promise<void>;
}

interface Entry {
  starting: Promise<Chrome>;
  users: number;
}

const entries = new Map<string, Entry>();
let holds = 0;

/** Gives a Chrome that others may be using too, or with `exclusive` one of its own. */
export async function leaseChrome(request: ChromeRequest, exclusive = false): Promise<ChromeLease> {
  if (exclusive) {
    const chrome = await start(request);
    return { chrome, release: () => chrome.close() };
  }
  const { headless, executablePath, args, port, wsEndpoint } = request;
  const key = JSON.stringify([headless, executablePath, args, port, wsEndpoint]);
  const entry = entries.get(key) ?? addEntry(key, request);
  const release = async (): Promise<void> => {
    entry.users--;
    await closeIdle();
  };
  entry.users++;
  try {
    return { chrome: await entry.starting, release };
  } catch (error) {
    await release();
    throw error;
  }
}

/** Resolves once the process is spawned, so that it starts up while we are busy. Hold the pool first. */
export async function startInBackground(request: ChromeRequest): Promise<void> {
  await import('chrome-launcher');
  // If it fails, the first test that needs it will say so.
  leaseChrome(request).then(
    (lease) => lease.release(),
    () => {},
  );
  await nextTurn();
}

/** Keeps idle Chromes running, as a run does between its tests, until the result is called. */
export function holdPool(): () => Promise<void> {
  holds++;
  return async () => {
    holds--;
    await closeIdle();
  };
}

function start(request: ChromeRequest): Promise<Chrome> {
  const isRunning = request.port !== undefined || request.wsEndpoint !== undefined;
  // Loaded here: a run of unit tests holds the pool too.
  if (isRunning)
    return (require('./connect') as typeof import('./connect')).connectToChrome(request);
  return (require('./launch') as typeof import('./launch')).launchChrome(request);
}

/** A failure to start stays in the pool while it is held, so that a run pays for it once. */
function addEntry(key: string, request: ChromeRequest): Entry {
  const entry: Entry = { starting: start(request), users: 0 };
  entries.set(key, entry);
  entry.starting.then(
    (chrome) =>
      chrome.connection.browser.onClose(() => {
        if (entries.get(key) !== entry) return;
        // It died. The next test gets a new one.
        entries.delete(key);
        void chrome.close();
      }),
    () => {},
  );
  return entry;
}

async function closeIdle(): Promise<void> {
  if (holds > 0) return;
  const idle = [...entries].filter(([, entry]) => entry.users === 0);
  for (const [key] of idle) entries.delete(key);
  await Promise.allSettled(idle.map(async ([, entry]) => (await entry.starting).close()));
}
