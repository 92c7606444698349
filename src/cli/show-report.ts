import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { HTML_FILE } from '../report/built-in';
import { resolveSettings } from '../run/config';
import { EXIT } from '../run/exit-code';
import { readLayer } from '../run/settings';
import { UsageError } from '../support/usage-error';

/** An opener that still runs after this long has become the browser. */
const OPENER_TIMEOUT = 3_000;

/** Opens the report in a folder, or else the one in the output folder. */
export async function showReportCommand(
  paths: string[],
  flags: Record<string, unknown>,
): Promise<number> {
  const given = readLayer(flags, 'on the command line');
  const place = path.resolve(paths[0] ?? (await resolveSettings(given)).outputDir);
  const file = /\.html?$/i.test(place) ? place : path.join(place, HTML_FILE);
  if (!existsSync(file)) {
    throw new UsageError(
      `There is no report at ${file}. Run the tests first, with the html reporter, ` +
        'which is on by default, or name the folder that holds the report.',
    );
  }
  console.log(`Report: ${file}`);
  if (!(await openInBrowser(file))) {
    console.error('No browser could be opened here. Open that file yourself: it needs no server.');
  }
  return EXIT.passed;
}

/** It waits for the opener, to learn how that went and so that our exit cannot cut it short. */
async function openInBrowser(file: string): Promise<boolean> {
  const signal = AbortSignal.timeout(OPENER_TIMEOUT);
  try {
    const { default: open } = await import('open');
    // As a URL, the path has no character that PowerShell would expand.
    const opener = await open(pathToFileURL(file).href.replaceAll('$', '%24'));
    opener.ref();
    const [code] = (await once(opener, 'exit', { signal })) as [number | null];
    return code === 0;
  } catch (error) {
    return error instanceof Error && error.name === 'AbortError';
  }
}
