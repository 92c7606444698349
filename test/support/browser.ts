import { createBrowser } from 'cstesting';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { useSite } from './site';

/** For a call that is meant to time out. Long enough for one full try on a busy machine. */
export const SOON = { timeout: 1_500 };

// What is meant to pass must not depend on how busy the machine is.
const PATIENT = { actionTimeout: 30_000, assertionTimeout: 30_000 };

/** Gives a test file a site, and `open`, which shows HTML in a fresh browser. */
export function useBrowser() {
  const site = useSite();
  // While one browser is open, the others share its Chrome.
  let keeper;
  beforeAll(async () => (keeper = await createBrowser()) && undefined);
  afterAll(() => keeper?.close());

  async function open(html, options) {
    const browser = await createBrowser({ ...PATIENT, ...options });
    onTestFinished(() => browser.close());
    if (html !== undefined) await browser.goto(site.serve(html));
    return browser;
  }
  return { site, open };
}

/** Page script: keeps these events in `log`, as `type:id`. */
export function logging(...types) {
  return `<script>
    window.log = [];
    for (const type of ${JSON.stringify(types)}) {
      document.addEventListener(type, (event) => log.push(type + ':' + event.composedPath()[0].id), true);
    }
  </script>`;
}

/** Resolves to the error of a call that must fail. */
export async function failure(call) {
  const outcome = await call.then(
    () => undefined,
    (error) => error,
  );
  if (!outcome) throw new Error('The call was meant to fail, but it passed.');
  return outcome;
}
