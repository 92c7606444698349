import { Command, CommanderError } from 'commander';
import type { RunResult } from '../engine/results';
import { runSession } from '../run/session';
import { resolveSettings } from '../run/settings';
import { loadTargets } from '../run/targets';
import { packagePath } from '../support/package-root';
import { UsageError } from '../support/usage-error';
import { exitAfterOutput, EXIT } from './exit';
import { addRunFlags, collect, layerFromFlags } from './flags';

/** Runs the command line, and ends the process. */
export async function main(argv: string[]): Promise<void> {
  // Should the event loop run dry before the end, that must not look like success.
  process.exitCode = EXIT.failed;
  let code: number = EXIT.passed;
  try {
    await buildProgram((outcome) => (code = outcome)).parseAsync(argv);
  } catch (error) {
    code = explain(error);
  }
  await exitAfterOutput(code);
}

function buildProgram(setExitCode: (code: number) => void): Command {
  const { version } = require(packagePath('package.json')) as { version: string };
  const program = new Command('cstesting')
    .description('Runs tests in a real Chrome.')
    .version(version)
    .exitOverride()
    .argument('[paths...]', 'files, folders or globs (default: the working folder)')
    .optionsGroup('Choosing tests:')
    .option('--class <path>', 'a file, folder, glob, file#Class.method or dotted name', collect);
  return addRunFlags(program).action(
    async (paths: string[], { class: classes = [], ...flags }: Record<string, unknown>) => {
      const settings = resolveSettings(layerFromFlags(flags));
      const load = (): ReturnType<typeof loadTargets> =>
        loadTargets({ paths, classes: classes as string[] }, settings);
      setExitCode(exitCodeOf(await runSession({ settings, load, ownsProcess: true })));
    },
  );
}

function exitCodeOf(result: RunResult): number {
  if (result.interrupted) return EXIT.interrupted;
  return result.failed > 0 ? EXIT.failed : EXIT.passed;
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
