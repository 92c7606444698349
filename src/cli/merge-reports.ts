import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { displayPath } from '../engine/source';
import { describeMissing } from '../loader/discover';
import { mergeResults, type SourcedResult } from '../report/merge';
import { RESULTS_FILE } from '../report/json';
import { readResults } from '../report/read-results';
import { resolveSettings } from '../run/config';
import { exitCodeOf } from '../run/exit-code';
import { finishReporters, openReporters } from '../run/reporting';
import { readLayer } from '../run/settings';
import { UsageError } from '../support/usage-error';

/** Reports the shards of a run as one run, and resolves to the exit code that it would have had. */
export async function mergeReportsCommand(
  paths: string[],
  flags: Record<string, unknown>,
): Promise<number> {
  const settings = await resolveSettings(readLayer(flags, 'on the command line'));
  const reporters = await openReporters(settings);
  const result = mergeResults(readShards(paths, settings.outputDir));

  // Reporters hear of the tests as in a run.
  const { tests, total, warnings } = result;
  reporters.emit({ type: 'runStart', run: { total, workers: 1, warnings } });
  for (const test of tests) {
    if (test.status !== 'skipped') reporters.emit({ type: 'testStart', test });
    reporters.emit({ type: 'testEnd', test });
  }
  await finishReporters(reporters, result);
  return exitCodeOf(result);
}

function readShards(paths: string[], outputDir: string): SourcedResult[] {
  const files = new Set(paths.flatMap(findResults).map((file) => realpathSync(file)));
  const target = path.join(outputDir, RESULTS_FILE);
  const outputFile = existsSync(target) ? realpathSync(target) : undefined;
  return [...files].flatMap((file) => {
    const source = displayPath(file);
    const result = readResults(source);
    if (file !== outputFile) return [{ source, result }];
    if (result.shard) {
      throw new UsageError(
        `The merged report would replace ${source}, which is a shard's. Choose another folder with --output.`,
      );
    }
    // An earlier merge left this one, so the same command can be run again.
    return files.size > 1 ? [] : [{ source, result }];
  });
}

/** The results files that a file, a folder at any height above them, or a glob stands for. */
function findResults(given: string): string[] {
  const places = existsSync(given) ? [given] : expandGlob(given);
  const files = places.flatMap((place) => {
    if (statSync(place).isDirectory()) return glob(`**/${RESULTS_FILE}`, place);
    // A glob may match a shard's other reports too.
    return place === given || /\.json$/i.test(place) ? [place] : [];
  });
  if (files.length > 0) return files;
  throw new UsageError(
    `There is no ${RESULTS_FILE} in ${given}. Give the shards' output folders, unpacked, ` +
      'and run the shards with the json reporter, which is on by default.',
  );
}

function expandGlob(given: string): string[] {
  if (!/[*?[{(]/.test(given)) throw new UsageError(describeMissing(given));
  const pattern = process.platform === 'win32' ? given.replaceAll('\\', '/') : given;
  return glob(pattern.replace(/\/$/, ''), process.cwd());
}

function glob(pattern: string, cwd: string): string[] {
  const fastGlob = require('fast-glob') as typeof import('fast-glob');
  const matches = fastGlob.sync(pattern, {
    cwd,
    absolute: true,
    onlyFiles: false,
    ignore: ['**/node_modules/**'],
    followSymbolicLinks: false,
    // Such as the lost+found of a shared volume. A shard that is overlooked is reported as missing.
    suppressErrors: true,
  });
  return matches.sort();
}
