import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { ChromeLaunchError } from './launch-error';

const HEADLESS_SHELLS = ['chrome-headless-shell', 'chromium-headless-shell'];
const BROWSERS_ON_PATH = ['google-chrome-stable', 'google-chrome', 'chromium-browser', 'chromium'];
const EDGES_ON_PATH = ['microsoft-edge-stable', 'microsoft-edge'];

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'brew install --cask google-chrome',
  win32: 'winget install Google.Chrome',
};

export interface ChromeChoice {
  headless: boolean;
  executablePath?: string;
}

/** The path of the Chrome, Chromium or Edge to start. */
export async function findChrome({ headless, executablePath }: ChromeChoice): Promise<string> {
  if (executablePath) return checkChosen(executablePath, 'The option executablePath');
  if (process.env.CHROME_PATH) return checkChosen(process.env.CHROME_PATH, 'CHROME_PATH');

  // PATH comes first because chrome-launcher's search starts several processes.
  const found =
    findOnPath([...(headless ? HEADLESS_SHELLS : []), ...BROWSERS_ON_PATH]) ??
    (await askChromeLauncher()) ??
    findOnPath(EDGES_ON_PATH) ??
    otherInstallations().find(isExecutable);
  if (found) return found;
  const command = INSTALL_COMMANDS[process.platform] ?? 'sudo apt-get install chromium';
  throw new ChromeLaunchError(
    `No Chrome, Chromium or Edge was found. Install one:\n\n  ${command}\n\n` +
      'or set CHROME_PATH to the one you have.',
  );
}

function checkChosen(chosen: string, source: string): string {
  // Windows' "Copy as path" and `set X="…"` both leave the quotes in.
  const file = chosen.trim().replace(/^"(.*)"$/, '$1');
  const found = isExecutable(file) ? path.resolve(file) : findOnPath([file]);
  if (found) return found;
  throw new ChromeLaunchError(
    `${source} is "${file}", but there is no program there. Point it at the executable file of ` +
      'Chrome, Chromium or Edge, or leave it out to use the installed one.',
  );
}

function findOnPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name + suffix)))
    .find(isExecutable);
}

async function askChromeLauncher(): Promise<string | undefined> {
  const { Launcher } = await import('chrome-launcher');
  try {
    return Launcher.getFirstInstallation();
  } catch {
    return undefined;
  }
}

/** The usual places of the browsers that chrome-launcher does not look for. */
function otherInstallations(): string[] {
  if (process.platform === 'darwin') {
    return ['Chromium', 'Microsoft Edge'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  }
  const { PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFilesX86 } = process.env;
  return [programFilesX86, PROGRAMFILES, LOCALAPPDATA].flatMap((folder) =>
    folder ? [path.join(folder, 'Microsoft', 'Edge', 'Application', 'msedge.exe')] : [],
  );
}

function isExecutable(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
