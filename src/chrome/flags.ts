import { statfsSync } from 'node:fs';

const DISABLED_FEATURES = [
  // Browser UI that full Chrome would build anew for every context.
  'PreloadTopChromeWebUI',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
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

const ROOMY_SHARED_MEMORY = 1024 ** 3;
const FEATURES_FLAG = '--disable-features=';

export function chromeFlags(headless: boolean, userFlags: readonly string[]): string[] {
  // Chrome reads only the last such flag, so the user's list has to join ours.
  const userFeatures = userFlags
    .filter((flag) => flag.startsWith(FEATURES_FLAG))
    .map((flag) => flag.slice(FEATURES_FLAG.length));
  return [
    ...FLAGS,
    ...(headless ? HEADLESS_FLAGS : []),
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(hasSmallSharedMemory() ? ['--disable-dev-shm-usage'] : []),
    FEATURES_FLAG + [...DISABLED_FEATURES, ...userFeatures].join(','),
    ...userFlags.filter((flag) => !flag.startsWith(FEATURES_FLAG)),
  ];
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
