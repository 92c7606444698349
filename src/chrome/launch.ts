import type { ChildProcess } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import path from 'node:path';
import { Connection } from '../cdp/connection';
import { pipeTransport } from '../cdp/transport';
import { within } from '../support/within';
import { START_TIMEOUT, type Chrome, type ChromeRequest } from './chrome';
import { findChrome } from './find';
import { chromeFlags } from './flags';
import { ChromeLaunchError } from './launch-error';
import { createProfile, removeProfile } from './profile';

const EXIT_TIMEOUT = 5_000;
const LOG_LINES_SHOWN = 8;

const REMEDIES: [symptom: RegExp, remedy: string][] = [
  [
    /Missing X server|\$DISPLAY|cannot open display|platform failed to initialize/i,
    'There is no display for a headed browser. Run headless, or under xvfb-run.',
  ],
  [
    /sandbox|namespace/i,
    "Chrome's sandbox cannot start here. Allow unprivileged user namespaces or, in a container " +
      "that you trust, pass the browser option args: ['--no-sandbox'].",
  ],
  [
    /\bsnap\b/i,
    'Chromium from a snap is confined. Install Chrome from its .deb package, and set CHROME_PATH.',
  ],
  [
    /SingletonLock|ProcessSingleton|existing browser session/i,
    'Another Chrome is using this userDataDir. Close it, or choose another folder.',
  ],
  [/shared libraries/i, 'Install the missing library, or Chrome from a package that brings it.'],
];

export interface LaunchedChrome extends Chrome {
  readonly profile: string;
}

const killers = new Set<() => void>();

/** Ends every Chrome that this process started, and removes their profiles, without waiting. */
function killAllChromes(): void {
  for (const kill of killers) kill();
}

/** Starts a Chrome on a pipe: it opens no port, and it ends when this process does. */
export async function launchChrome(request: ChromeRequest): Promise<LaunchedChrome> {
  const executable = await findChrome(request);
  const { Launcher } = await import('chrome-launcher');
  const isTemporary = request.userDataDir === undefined;
  const profile = path.resolve(request.userDataDir ?? createProfile());
  mkdirSync(profile, { recursive: true });
  const launcher = new Launcher({
    chromePath: executable,
    userDataDir: profile,
    ignoreDefaultFlags: true,
    chromeFlags: [
      '--remote-debugging-pipe',
      ...(request.keepsBackForwardCache ? [] : ['--disable-back-forward-cache']),
      ...chromeFlags(executable, request.headless, request.args ?? []),
    ],
    // The launcher passes this last. A first window would cost time, and no test would use it.
    startingUrl: '--no-startup-window',
    // Chrome's own temporary files then go with the profile, even when it is killed.
    envVars: isTemporary ? { ...process.env, ...ownTemporaryFolder(profile) } : process.env,
  });

  const kill = (): void => {
    if (!killers.delete(kill)) return;
    if (killers.size === 0) process.off('exit', killAllChromes);
    launcher.kill();
    if (isTemporary) removeProfile(profile);
  };
  if (killers.size === 0) process.on('exit', killAllChromes);
  killers.add(kill);

  try {
    const launching = launcher.launch();
    // The process exists by now, and reports a failure to spawn on the next tick.
    const exited = exitOf(launcher.chromeProcess);
    await launching;
    const { incoming, outgoing } = launcher.remoteDebuggingPipes ?? {};
    const connection = new Connection(pipeTransport(incoming as Socket, outgoing as Socket));
    const child = launcher.chromeProcess;
    child?.unref();
    await waitUntilAnswering(connection, exited);

    const close = async (): Promise<void> => {
      if (!isTemporary) {
        // The user's profile is only complete on disk after an orderly exit.
        connection.browser.sendAndForget('Browser.close');
        await within(EXIT_TIMEOUT, exited);
      }
      connection.close('The browser was closed');
      if (killers.has(kill)) launcher.kill();
      await within(EXIT_TIMEOUT, exited);
      kill();
    };
    return { connection, close, profile };
  } catch (error) {
    const log = readLog(profile);
    kill();
    throw explainFailure(executable, (error as Error).message, log);
  }
}

/** Chrome puts a socket there, and the path of a socket can be only about 100 bytes long. */
function ownTemporaryFolder(profile: string): NodeJS.ProcessEnv {
  return process.platform === 'linux' && Buffer.byteLength(profile) <= 60
    ? { TMPDIR: profile }
    : {};
}

/** Resolves to how the process ended, in words. */
function exitOf(child: ChildProcess | undefined): Promise<string> {
  return new Promise((resolve) => {
    child?.on('error', (error) => resolve(`it could not be run (${error.message})`));
    child?.once('exit', (code, signal) =>
      resolve(signal ? `it was ended by ${signal}` : `it exited with code ${code}`),
    );
  });
}

async function waitUntilAnswering(connection: Connection, exited: Promise<string>): Promise<void> {
  const problem = connection.browser.send('Browser.getVersion').then(
    () => 'none',
    async () => (await within(1_000, exited)) ?? 'it closed the connection',
  );
  const outcome = await within(START_TIMEOUT, problem);
  if (outcome === 'none') return;
  connection.close('Chrome did not start');
  throw new Error(outcome ?? `it did not answer within ${START_TIMEOUT / 1000} s`);
}

function readLog(profile: string): string {
  try {
    return readFileSync(path.join(profile, 'chrome-err.log'), 'utf8');
  } catch {
    return '';
  }
}

function explainFailure(executable: string, problem: string, log: string): ChromeLaunchError {
  const lines = log
    .split('\n')
    .filter((line) => line.trim() && !/^#\d+ |^\s+\w+: [0-9a-f]{16}|dbus/.test(line))
    .slice(-LOG_LINES_SHOWN);
  const said = lines.map((line) => `  ${line.slice(0, 400)}`).join('\n');
  const remedy =
    REMEDIES.find(([symptom]) => symptom.test(`${executable}\n${said}`))?.[1] ??
    'Check that it starts when you run it yourself, or set CHROME_PATH to another Chrome.';
  const parts = [`Chrome (${executable}) did not start: ${problem}.`, said && `It said:\n${said}`];
  return new ChromeLaunchError([...parts, remedy].filter(Boolean).join('\n'));
}
