import type { Chrome, ChromeRequest } from './chrome';
import { connectToChrome } from './connect';
import { launchChrome } from './launch';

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
  return isRunning ? connectToChrome(request) : launchChrome(request);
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
