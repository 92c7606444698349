import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Connection } from '../cdp/connection';
import { findChrome } from '../chrome/find';
import { launchChrome, type LaunchedChrome } from '../chrome/launch';
import { resolveOptional } from '../support/optional-package';
import { sleep } from '../support/timers';
import type { LighthouseOutput, LighthouseReply, LighthouseRequest } from './lighthouse-process';
import type { AuditOptions, AuditResult } from './options';
import { scoresOf } from './scores';
import { inTurn } from './turn';

const AUDIT_TIMEOUT = 180_000;
const CRASH_CODES = /^(PAGE_HUNG|PROTOCOL_TIMEOUT|TARGET_CRASHED|NO_TRACING_STARTED|NO_NAVSTART)$/;

/** Lighthouse's own words for this speak only of "an interstitial". */
const UNREACHABLE =
  'Chrome could not load it. Its server is down, its host is unknown or not allowed, or its certificate is not trusted.';

/** Chrome or Lighthouse died or hung, which another try may not. */
export class AuditCrash extends Error {}

export interface AuditSetup {
  url: string;
  options: AuditOptions;
  signal: AbortSignal;
  timeout?: number;
  executablePath?: string;
  chromeFlags?: string[];
  headers?: Record<string, string>;
  /** Its turn has come. */
  onStart?(): unknown;
  /** Called with the new Chrome, before the page is opened. */
  prepare?(connection: Connection): Promise<void>;
}

export function findLighthouse(): string {
  const release = parseInt(process.versions.node) >= 22 ? 'lighthouse' : 'lighthouse@12';
  return resolveOptional('lighthouse', 'An audit', release);
}

/** One audit, in a Chrome of its own, when it is its turn. Thresholds are the caller's matter. */
export async function runAudit(setup: AuditSetup): Promise<AuditResult & { html: string }> {
  const entry = findLighthouse();
  const { html, lhr } = await inTurn(setup.signal, async () => {
    await setup.onStart?.();
    return auditInNewChrome(setup, entry);
  });
  if (lhr.runtimeError) {
    const { code } = lhr.runtimeError;
    const cause = code === 'CHROME_INTERSTITIAL_ERROR' ? UNREACHABLE : lhr.runtimeError.message;
    const message = `The page could not be audited (${code}): ${cause}`;
    throw CRASH_CODES.test(code) ? new AuditCrash(message) : new Error(message);
  }
  const report = setup.options.output === 'json' ? JSON.stringify(lhr) : html;
  return { scores: scoresOf(lhr), report, lhr, html };
}

async function auditInNewChrome(setup: AuditSetup, entry: string): Promise<LighthouseOutput> {
  const { url, headers, options, executablePath, chromeFlags = [] } = setup;
  // Scores should be those of the browser that people use, so the headless shell comes second.
  const fullChrome = await findChrome({ headless: false, executablePath }).catch(() => undefined);
  const chrome = await launchChrome({
    headless: true,
    executablePath: fullChrome ?? executablePath,
    args: ['--remote-debugging-port=0', ...chromeFlags],
    keepsBackForwardCache: true,
  });
  try {
    return await untilEnded(setup, chrome, async (ended) => {
      await setup.prepare?.(chrome.connection);
      const port = await debuggingPort(chrome, ended);
      const { categories, device } = options;
      return runLighthouse({ entry, url, port, headers, categories, device }, ended);
    });
  } finally {
    await chrome.close();
  }
}

/** Gives up on `work` when time is up, Chrome dies, or the caller no longer wants it. */
async function untilEnded<Value>(
  { signal, timeout = AUDIT_TIMEOUT }: AuditSetup,
  chrome: LaunchedChrome,
  work: (ended: AbortSignal) => Promise<Value>,
): Promise<Value> {
  signal.throwIfAborted();
  const ending = new AbortController();
  const onAbort = (): void => ending.abort(signal.reason);
  const crash = (message: string): void => ending.abort(new AuditCrash(message));
  const overdue = `The audit did not finish within ${timeout} ms. The page may hang.`;
  const timer = setTimeout(crash, timeout, overdue);
  chrome.connection.browser.onClose((reason) => crash(`${reason} during the audit.`));
  signal.addEventListener('abort', onAbort);
  try {
    return await new Promise<Value>((resolve, reject) => {
      ending.signal.addEventListener('abort', () => reject(ending.signal.reason as Error));
      work(ending.signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
    ending.abort();
  }
}

/** Lighthouse needs a port. Our pipe stays open beside it, so that Chrome ends with us. */
async function debuggingPort({ profile }: LaunchedChrome, signal: AbortSignal): Promise<number> {
  for (;;) {
    try {
      const [, port] =
        /^(\d+)\r?\n/.exec(readFileSync(path.join(profile, 'DevToolsActivePort'), 'utf8')) ?? [];
      if (port) return Number(port);
    } catch {
      // Chrome has not written it yet.
    }
    await sleep(20, undefined, { signal });
  }
}

function runLighthouse(request: LighthouseRequest, signal: AbortSignal): Promise<LighthouseOutput> {
  const child = fork(path.join(__dirname, 'lighthouse-process.js'), {
    signal,
    killSignal: 'SIGKILL',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let said = '';
  child.stderr?.on('data', (chunk: Buffer) => (said = (said + chunk.toString()).slice(-1_000)));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.once('close', () =>
      reject(new AuditCrash(`Lighthouse ended with no result. ${said}`.trim())),
    );
    child.once('message', (reply: LighthouseReply) =>
      'error' in reply
        ? reject(new AuditCrash(`Lighthouse failed: ${reply.error}`))
        : resolve(reply),
    );
    child.send(request);
  });
}
