import { InvalidArgumentError, Option, type Command } from 'commander';
import { readLayer, type Layer } from '../run/settings';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectList(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((item) => item.trim())].filter(Boolean);
}

/** The flags of every command that runs tests. */
export function addRunFlags(command: Command): Command {
  return command
    .optionsGroup('Browser:')
    .addOption(new Option('--headed', 'show the browser').conflicts('headless'))
    .option('--headless', 'do not show it, whatever the tests ask for')
    .option('--base-url <url>', 'what relative URLs are resolved against')
    .addOption(
      new Option('--isolation <kind>', 'what each test gets of its own').choices([
        'context',
        'process',
      ]),
    )
    .option('--slow-mo <ms>', 'pause before each action', wholeNumber)
    .option('--ws-endpoint <url>', 'use a Chrome that is already running')
    .optionsGroup('Running:')
    .option('--timeout <ms>', 'for each test and hook (default: 60000)', wholeNumber)
    .option('--pass-with-no-tests', 'exit with 0 if there is no test')
    .optionsGroup('Reports:')
    .option('--reporter <names>', 'list, html, json (default: all three)', collectList)
    .option('--output <folder>', 'where reports go (default: report)');
}

export function layerFromFlags(flags: Record<string, unknown>): Layer {
  const { headed, headless, baseUrl, reporter, ...others } = flags;
  const renamed = { headless: headed ? false : headless, baseURL: baseUrl, reporters: reporter };
  return readLayer({ ...others, ...renamed }, 'on the command line');
}
