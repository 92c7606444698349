import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { findChrome } from '../../src/chrome/find';
import { chromeFlags } from '../../src/chrome/flags';

/** Starts a Chrome with a debugging port on loopback, as a user with a remote one would have. */
export async function startRemoteChrome() {
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'cst-remote-'));
  const executable = await findChrome({ headless: true });
  const flags = chromeFlags(executable, true, [
    '--remote-debugging-port=0',
    `--user-data-dir=${profile}`,
  ]);
  const chrome = spawn(executable, [...flags, 'about:blank'], {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, TMPDIR: profile },
  });
  onTestFinished(() => {
    process.kill(-chrome.pid, 'SIGKILL');
    fs.rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });
  let log = '';
  chrome.stderr.on('data', (text) => (log += text));
  await expect.poll(() => log, { timeout: 60_000 }).toMatch(/ws:\S+\s/);
  const [wsEndpoint] = /ws:\S+/.exec(log);
  return { wsEndpoint, port: Number(new URL(wsEndpoint).port) };
}
