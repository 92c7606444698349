import { CommanderError } from 'commander';
import { ChromeLaunchError } from '../chrome/launch-error';
import { EXIT } from '../run/exit-code';
import { UsageError } from '../support/usage-error';
import { exitAfterOutput } from './exit';
import { buildProgram } from './program';

/** Runs the command line, and ends the process. */
export async function main(argv: string[]): Promise<void> {
  let code: number = EXIT.passed;
  try {
    await buildProgram((outcome) => (code = outcome))
      // Should the event loop run dry before the end, that must not look like success.
      .hook('preAction', () => void (process.exitCode = EXIT.failed))
      .parseAsync(argv.map(spellOutBail));
  } catch (error) {
    code = explain(error);
  }
  await exitAfterOutput(code);
}

/** In `--bail tests/`, the path is no count. */
function spellOutBail(word: string, index: number, words: string[]): string {
  return word === '--bail' && !/^\d+$/.test(words[index + 1] ?? '') ? '--bail=1' : word;
}

function explain(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.usage;
  if (error instanceof UsageError || error instanceof ChromeLaunchError) {
    process.stderr.write(`${error.message}\n`);
    return EXIT.usage;
  }
  console.error('CSTesting itself failed. Please report this:\n', error);
  return EXIT.failed;
}
