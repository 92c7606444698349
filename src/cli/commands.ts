import path from 'node:path';
import { maskUrl } from '../http/credentials';
import { findFiles, isFlowFile, sorted } from '../loader/discover';
import { resolveSettings } from '../run/config';
import { EXIT, exitCodeOf } from '../run/exit-code';
import { runSession } from '../run/session';
import { readLayer } from '../run/settings';
import { loadTargets, WATCH_VARIABLE } from '../run/targets';
import { UsageError } from '../support/usage-error';

/** Each command resolves to its exit code. */

export type Flags = Record<string, unknown>;

export async function testCommand(
  paths: string[],
  flags: Flags,
  findsFlows: boolean,
): Promise<number> {
  const given = readLayer(flags, 'on the command line');
  const settings = await resolveSettings(given);
  // Paths on the command line stand in place of the config file's classes.
  const classes = [(paths.length > 0 ? given.class : settings.class) ?? []].flat();
  const targets = { paths, classes, findsFlows };
  if (settings.watch && process.env[WATCH_VARIABLE] === undefined) {
    return (require('./watch') as typeof import('./watch')).watchTests(targets, settings);
  }
  const result = await runSession({
    settings,
    load: () => loadTargets(targets, settings),
    ownsProcess: true,
    invocation: {
      targets: [...paths, ...classes.flatMap((given) => ['--class', given])],
      flags: flagsToRepeat(flags),
    },
  });
  return exitCodeOf(result);
}

/** Without these, a test that is run again would not fail in the same way. */
function flagsToRepeat({ config, loader, baseUrl }: Flags): string[] {
  const values = { '--config': config, '--loader': loader, '--base-url': baseUrl };
  return Object.entries(values).flatMap(([flag, value]) =>
    typeof value === 'string' ? [flag, maskUrl(value)] : [],
  );
}

export function checkCommand(paths: string[], flags: Flags): number {
  const search = { inFolder: isFlowFile, inGlob: isFlowFile, outputDir: path.resolve('report') };
  const files = sorted(paths.flatMap((place) => findFiles(place, search)));
  if (files.length === 0) throw new UsageError(`There is no .conf file in ${paths.join(', ')}.`);
  const { checkFlows } = require('./check') as typeof import('./check');
  return checkFlows(files, { strict: flags.strict === true }) ? EXIT.passed : EXIT.failed;
}
