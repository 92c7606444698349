import { createBrowser } from '../browser/browser';
import { resolveOptions, withBrowserOptions } from '../browser/options';
import { findChrome } from '../chrome/find';
import { colorsFor } from '../report/terminal/style';
import { resolveSettings } from '../run/config';
import { EXIT } from '../run/exit-code';

/** Checks what a run needs, in order, with the config file's settings. It stops at the first fault. */
export async function doctorCommand(): Promise<number> {
  const { green, red } = colorsFor(process.stdout.isTTY);
  const { browser } = await resolveSettings({ browser: {} });
  const checks = { Node: checkNode, Chrome: checkChrome, 'Trial launch': tryLaunch };
  for (const [name, check] of Object.entries(checks)) {
    try {
      console.log(
        `${green('✓')} ${name}: ${await withBrowserOptions<string | Promise<string>>(browser, check)}`,
      );
    } catch (error) {
      console.log(`${red('✗')} ${name}: ${(error as Error).message.replaceAll('\n', '\n  ')}`);
      return EXIT.failed;
    }
  }
  console.log('\nAll is ready.');
  return EXIT.passed;
}

function checkNode(): string {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return process.versions.node;
  throw new Error(`${process.versions.node} is too old. Install 20.19 or later.`);
}

function checkChrome(): string | Promise<string> {
  const options = resolveOptions({}, 'of the run');
  return (options.wsEndpoint ?? options.port) ? 'one that is already running' : findChrome(options);
}

async function tryLaunch(): Promise<string> {
  const startedAt = performance.now();
  const browser = await createBrowser();
  try {
    await browser.goto('data:text/html,<input type="checkbox">');
    await browser.check('input');
    const { product } = await browser.cdp<{ product: string }>('Browser.getVersion');
    return `${product} opened a page and took a click in ${Math.round(performance.now() - startedAt)} ms`;
  } finally {
    await browser.close();
  }
}
