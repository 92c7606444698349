import { Command, CommanderError } from 'commander';
import { EXIT } from '../run/exit-code';
import { packagePath } from '../support/package-root';
import { UsageError } from '../support/usage-error';
import { checkCommand, testCommand, type Flags } from './commands';
import { exitAfterOutput } from './exit';
import { addRunFlags, collect } from './flags';

/** Runs the command line, and ends the process. */
export async function main(argv: string[]): Promise<void> {
  // Should the event loop run dry before the end, that must not look like success.
  process.exitCode = EXIT.failed;
  let code: number = EXIT.passed;
  try {
    await buildProgram((outcome) => (code = outcome)).parseAsync(argv.map(spellOutBail));
  } catch (error) {
    code = explain(error);
  }
  await exitAfterOutput(code);
}

function buildProgram(setExitCode: (code: number) => void): Command {
  const { version } = require(packagePath('package.json')) as { version: string };
  const action = (perform: (args: string[], flags: Flags) => number | Promise<number>) =>
    async function (this: Command): Promise<void> {
      setExitCode(await perform(this.args, this.optsWithGlobals()));
    };

  const program = new Command('cstesting')
    .description('Runs test classes, describe/it suites and .conf flows in a real Chrome.')
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .argument('[paths...]', 'files, folders or globs (default: the working folder)');
  addRunFlags(program).action(action((paths, flags) => testCommand(paths, flags, false)));

  const run = program
    .command('run')
    .description('the same, but folders are also searched for .conf flows')
    .argument('[paths...]', 'files, folders or globs');
  addRunFlags(run).action(action((paths, flags) => testCommand(paths, flags, true)));

  program
    .command('check')
    .description('look for mistakes in flows, without running them')
    .argument('<paths...>', 'flows, folders or globs')
    .option('--strict', 'a line that is no step is an error')
    .action(action(checkCommand));

  program
    .command('merge-reports')
    .description('make one report from those of all shards')
    .argument('<folders...>', "the shards' output folders, or a folder that holds them")
    .option('--output <folder>', 'where the report goes (default: report)')
    .option('--reporter <names>', 'as for a run', collect)
    .action(
      action((folders, flags) =>
        (require('./merge-reports') as typeof import('./merge-reports')).mergeReportsCommand(
          folders,
          flags,
        ),
      ),
    );

  program
    .command('show-report')
    .description('open the last report in your browser')
    .argument('[folder]', 'the output folder (default: report)')
    .action(
      action((folders, flags) =>
        (require('./show-report') as typeof import('./show-report')).showReportCommand(
          folders,
          flags,
        ),
      ),
    );
  return program;
}

/** In `--bail tests/`, the path is no count. */
function spellOutBail(word: string, index: number, words: string[]): string {
  return word === '--bail' && !/^\d+$/.test(words[index + 1] ?? '') ? '--bail=1' : word;
}

function explain(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.usage;
  if (error instanceof UsageError) {
    process.stderr.write(`${error.message}\n`);
    return EXIT.usage;
  }
  console.error('CSTesting itself failed. Please report this:\n', error);
  return EXIT.failed;
}
