import { statfsSync } from 'node:fs';

const DISABLED_FEATURES = [
  // Browser UI that full Chrome would build anew for every context. In Chromium 156 only the first
  // two cost anything. Other builds may have the rest turned on.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'PreloadTopChromeWebUI',
  'WebUIOmniboxFullPopup',
  'InitialWebUI',
  'WebUIReloadButton',
  // A spare process belongs to one context, and ours last for one test.
  'SpareRendererForSitePerProcess',
  // It builds a new frame host and compositor for each navigation within a site. Pages cannot tell.
  'RenderDocument',
  // Prompts and calls home.
  'PasswordLeakDetection',
  'Translate',
  'MediaRouter',
  'OptimizationHints',
  'AutofillServerCommunication',
  // It drops input until a new page has been painted.
  'PaintHolding',
  // It swaps in a page that was loaded out of our sight.
  'Prerender2',
];

const FLAGS = [
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-search-engine-choice-screen',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  '--disable-client-side-phishing-detection',
  '--disable-domain-reliability',
  '--disable-breakpad',
  '--disable-sync',
  '--disable-quic',
  '--metrics-recording-only',
  // Also turns off the prompts to save a password, and the warnings about a weak one.
  '--enable-automation',
  '--password-store=basic',
  '--use-mock-keychain',
  '--disable-popup-blocking',
  '--disable-prompt-on-repost',
  '--disable-hang-monitor',
  '--allow-pre-commit-input',
  // A tab that is not in front must run like one that is.
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-ipc-flooding-protection',
  '--force-color-profile=srgb',
];

const HEADLESS_FLAGS = [
  '--headless',
  '--hide-scrollbars',
  '--mute-audio',
  // Without a display Chrome reports no mouse, and pages drop their hover styles.
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
];

/** One process less to start and to talk to. Full Chrome has been known to crash with it. */
const NETWORK_IN_MAIN_PROCESS = '--enable-features=NetworkServiceInProcess2';

const ROOMY_SHARED_MEMORY = 1024 ** 3;
const FEATURE_FLAGS = ['--disable-features=', '--enable-features='];

export function chromeFlags(
  executable: string,
  headless: boolean,
  userFlags: readonly string[],
): string[] {
  const flags = [
    ...FLAGS,
    `--disable-features=${DISABLED_FEATURES.join(',')}`,
    ...(headless ? HEADLESS_FLAGS : []),
    ...(isShellOnLinux(executable) ? [NETWORK_IN_MAIN_PROCESS] : []),
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(hasSmallSharedMemory() ? ['--disable-dev-shm-usage'] : []),
    ...userFlags,
  ];
  return FEATURE_FLAGS.reduce(joinLists, flags);
}

/** Chrome reads only the last flag of such a name, so the user's list has to join ours. */
function joinLists(flags: string[], name: string): string[] {
  const lists = flags.filter((flag) => flag.startsWith(name));
  if (lists.length < 2) return flags;
  const joined = name + lists.map((flag) => flag.slice(name.length)).join(',');
  return [joined, ...flags.filter((flag) => !flag.startsWith(name))];
}

function isShellOnLinux(executable: string): boolean {
  return process.platform === 'linux' && /headless[-_]shell$/.test(executable);
}

/** Containers often have 64 MB, and tabs crash when it runs out. */
function hasSmallSharedMemory(): boolean {
  if (process.platform !== 'linux') return false;
  try {
    const { bavail, bsize } = statfsSync('/dev/shm');
    return bavail * bsize < ROOMY_SHARED_MEMORY;
  } catch {
    return true;
  }
}
