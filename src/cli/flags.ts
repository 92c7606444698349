import { InvalidArgumentError, Option, type Command } from 'commander';
import { BUILT_IN_REPORTERS } from '../report/built-in';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Commander leaves the `=` of `-t=smoke` in the value. */
function shortValue(text: string): string {
  return text.replace(/^=/, '');
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectTags(value: string, earlier: string[] = []): string[] {
  const tags = shortValue(value);
  // An unset variable in a CI script must not turn into "run everything".
  if (!/[^\s,@]/.test(tags)) throw new InvalidArgumentError('It names no tag.');
  return [...earlier, tags];
}

export function choice(flag: string, description: string, choices: string[]): Option {
  return new Option(flag, description).choices(choices);
}

/** The flags of every command that runs tests. Each is a setting of the same name in camel case. */
export function addRunFlags(command: Command): Command {
  command
    .optionsGroup('Choosing tests:')
    .option('--class <path>', 'a file, folder, glob, file#Class.method or dotted name', collect)
    .option('-t, --tag <tags>', 'run the tests with any of these tags (also --tags)', collectTags)
    .option('--skip-tag <tags>', 'skip those with any of these (also --exclude-tag)', collectTags);
  for (const alias of ['--tags', '--skip-tags', '--exclude-tag', '--exclude-tags']) {
    command.addOption(new Option(`${alias} <tags>`).argParser(collectTags).hideHelp());
  }
  return command
    .option('-g, --grep <text>', 'run the tests whose title matches', shortValue)
    .option('--last-failed', 'run what failed last time')
    .option('--forbid-only', 'refuse to run if anything is marked as only')
    .option('--shard <i/n>', 'run one part of the tests, such as 2/4')
    .option('--timings <file>', 'balance the shards by an earlier results.json')
    .option('--list', 'print the selection without running it')
    .optionsGroup('Browser:')
    .addOption(new Option('--headed', 'show the browser').conflicts('headless'))
    .option('--headless', 'do not show it, whatever the tests ask for')
    .option('--base-url <url>', 'what relative URLs are resolved against')
    .addOption(
      choice('--isolation <kind>', 'what each test gets of its own', ['context', 'process']),
    )
    .option('--slow-mo <ms>', 'pause before each action', wholeNumber)
    .option('--ws-endpoint <url>', 'use a Chrome that is already running')
    .optionsGroup('Running:')
    .option('--timeout <ms>', 'for each test and hook (default: 60000)', wholeNumber)
    .option('--workers <n|auto>', 'how many tests may run at once', (text) =>
      text === 'auto' ? text : wholeNumber(text),
    )
    .addOption(choice('--parallel <what>', 'what runs side by side', ['classes', 'methods']))
    .option('--retries <n>', 'try a failed test again', wholeNumber)
    .option('--repeat-each <n>', 'run each test n times', wholeNumber)
    .option('--bail [n]', 'skip the rest after n failures (default: 1)', wholeNumber)
    .option('--watch', 'run again what a saved file affects')
    .option('--pause-on-failure', 'keep the browser as it is until Enter')
    .option('--config <file>', 'in place of cstesting.config.*')
    .addOption(choice('--loader <name>', 'ts-node also checks types', ['esbuild', 'ts-node']))
    .option('--update-snapshots', 'replace the screenshot baselines that do not match')
    .option('--strict', 'in a flow, a line that is no step is an error')
    .option('--pass-with-no-tests', 'exit with 0 if there is no test')
    .optionsGroup('Reports:')
    .option(
      '--reporter <names>',
      `${BUILT_IN_REPORTERS.join(', ')} or a module's path (default: list,html,json)`,
      collect,
    )
    .addOption(
      choice('--trace <when>', 'a picture of the page at every step', [
        'on',
        'retain-on-failure',
        'off',
      ]),
    )
    .option('--output <folder>', 'where reports go (default: report)');
}
