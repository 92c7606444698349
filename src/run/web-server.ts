import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { sleep } from '../support/timers';
import { UsageError } from '../support/usage-error';
import { within } from '../support/within';
import type { WebServer } from './settings';

const START_TIMEOUT = 60_000;
const STOP_TIMEOUT = 3_000;
const PROBE_TIMEOUT = 5_000;
const POLL_INTERVAL = 50;
const KEPT_OUTPUT = 4_000;

/** Resolves, once the server answers, to the way to stop it. */
export async function startWebServer(
  { command, url, reuseExisting, timeout = START_TIMEOUT }: WebServer,
  cwd: string | undefined,
  signal: AbortSignal,
): Promise<() => Promise<void>> {
  if ((await statusOf(url)) !== undefined) {
    if (reuseExisting) return () => Promise.resolve();
    throw new UsageError(
      `Something already answers at ${url}. Stop it, or set webServer.reuseExisting to true.`,
    );
  }
  // In a process group of its own, so that what the command starts can be stopped with it.
  const detached = process.platform !== 'win32';
  const child = spawn(command, { shell: true, cwd, detached, stdio: 'pipe' });
  let output = '';
  const keep = (chunk: Buffer): void =>
    void (output = (output + chunk.toString()).slice(-KEPT_OUTPUT));
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  let hasClosed = false;
  const closed = once(child, 'close')
    .catch(() => {})
    .then(() => (hasClosed = true));
  const kill = (): void => signalTree(child, 'SIGKILL');
  process.once('exit', kill);
  const stop = async (): Promise<void> => {
    signalTree(child, 'SIGTERM');
    await within(STOP_TIMEOUT, closed);
    kill();
    process.off('exit', kill);
  };

  const giveUpAt = performance.now() + timeout;
  while (!signal.aborted) {
    const status = await statusOf(url);
    if (status !== undefined && status < 500) break;
    // A command may leave its server running behind it and exit with 0.
    const hasFailed = hasClosed && child.exitCode !== 0;
    if (hasFailed || performance.now() > giveUpAt) {
      const answer = status === undefined ? 'did not answer' : `still answered ${status}`;
      const problem = hasFailed
        ? `exited with ${child.exitCode ?? child.signalCode} before ${url} answered`
        : `was started, but ${url} ${answer} after ${timeout} ms`;
      await stop();
      throw new UsageError(
        `The web server "${command}" ${problem}.${output && ` It said:\n${output.trim()}`}`,
      );
    }
    await sleep(POLL_INTERVAL);
  }
  return stop;
}

/** A development server's certificate is rarely a trusted one, and nothing is sent to it here. */
function statusOf(url: string): Promise<number | undefined> {
  const { get } = require(
    /^https:/i.test(url) ? 'node:https' : 'node:http',
  ) as typeof import('node:https');
  return new Promise((resolve) => {
    const options = { timeout: PROBE_TIMEOUT, rejectUnauthorized: false, agent: false };
    const request = get(url, options, (response) => {
      resolve(response.statusCode);
      request.destroy();
    });
    request.on('timeout', () => request.destroy()).on('error', () => resolve(undefined));
  });
}

function signalTree({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F']);
    else process.kill(-pid, signal);
  } catch {
    // It has ended already.
  }
}
