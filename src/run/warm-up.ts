import { resolveOptions } from '../browser/options';
import { startInBackground } from '../chrome/pool';
import { readSource } from '../loader/compile';
import { CODE_FILE } from '../loader/discover';
import type { Settings } from './settings';

const FILES_READ = 5;
const USES_BROWSER = /\bthis\.browser\b|\bbrowser\b[^;\n]*\}\s*=\s*this\b|\bcreateBrowser\(\)/;
const CHOOSES_BROWSER = /\bgetBrowserOptions\b|\bCSTestingRunner\b/;

/** Starts Chrome while the files compile, if the first of them plainly want the usual one. */
export async function warmUp(files: string[], settings: Settings): Promise<void> {
  const options = resolveOptions({}, 'of the run');
  const isPooled = options.isolation !== 'process' && options.userDataDir === undefined;
  if (settings.list || !isPooled) return;
  const sources = files
    .filter((file) => CODE_FILE.test(file))
    .slice(0, FILES_READ)
    .map(readSource)
    .join();
  if (USES_BROWSER.test(sources) && !CHOOSES_BROWSER.test(sources))
    await startInBackground(options);
}
