import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { watch } from 'chokidar';
import { displayPath } from '../engine/source';
import { filesBehind } from '../loader/imports';
import { EXIT } from '../run/exit-code';
import type { Settings } from '../run/settings';
import { watchSignals } from '../run/signals';
import { findTargets, WATCH_VARIABLE, type Targets } from '../run/targets';
import { sleep } from '../support/timers';

/** Editors save in several steps, and "save all" saves several files. */
const SETTLING_TIME = 150;
const AFFECTS_ALL = /^(cstesting\.config\.\w+|tsconfig.*\.json|package\.json)$/;

/** Each run is a process of its own, so that no module or static field is left from the last. */
export async function watchTests(targets: Targets, settings: Settings): Promise<number> {
  let testFiles = findTargets(targets, settings).files;
  const saved = new Set<string>();
  const stopping = new AbortController();
  let running: ChildProcess | undefined;
  let wake = (): void => {};
  const stop = (): void => {
    stopping.abort();
    // On Windows that would end it without teardown, and the console has told it already.
    if (process.platform !== 'win32') running?.kill('SIGINT');
    wake();
  };
  watchSignals(stop, stop);

  const isIgnored = (file: string): boolean =>
    (file === settings.outputDir && file !== process.cwd()) ||
    /(^|\/)(node_modules|\.[^./][^/]*)$/.test(displayPath(file));
  const watcher = watch([process.cwd(), ...testFiles], {
    ignored: isIgnored,
    ignoreInitial: true,
    ignorePermissionErrors: true,
  });
  watcher.on('all', (_event, file) => {
    saved.add(path.resolve(file));
    wake();
  });
  await once(watcher, 'ready');

  const run = async (files: string[]): Promise<void> => {
    const env = { ...process.env, [WATCH_VARIABLE]: JSON.stringify(files.map(displayPath)) };
    running = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
      env,
      stdio: 'inherit',
    });
    await once(running, 'exit');
    if (!stopping.signal.aborted) console.log('\nWatching for saved files. Press Ctrl-C to stop.');
  };
  await run([]);
  // What the tests used before a save counts too: it may have been deleted.
  let uses = usesOf(testFiles);
  while (!stopping.signal.aborted) {
    if (saved.size === 0) await new Promise<void>((resolve) => (wake = resolve));
    await sleep(SETTLING_TIME);
    const changed = [...saved];
    saved.clear();
    testFiles = findAgain(targets, settings) ?? testFiles;
    const usedBefore = uses;
    uses = usesOf(testFiles);
    const isAffected = (test: string): boolean =>
      changed.some((file) => uses.get(test)?.has(file) || usedBefore.get(test)?.has(file));
    const isSettings = (file: string): boolean =>
      AFFECTS_ALL.test(path.basename(file)) || file === path.resolve(settings.config ?? '');
    const affected = testFiles.filter(isAffected);
    const affectsAll = changed.some(isSettings);
    if (stopping.signal.aborted || (affected.length === 0 && !affectsAll)) continue;
    console.log(
      `\nRunning again: ${affectsAll ? 'all tests' : affected.map(displayPath).join(', ')}\n`,
    );
    await run(affectsAll ? [] : affected);
  }
  await watcher.close();
  return EXIT.interrupted;
}

function usesOf(files: string[]): Map<string, Set<string>> {
  return new Map(files.map((file) => [file, filesBehind(file)]));
}

/** A file that was named may be missing for a moment, and that must not end the watch. */
function findAgain(targets: Targets, settings: Settings): string[] | undefined {
  try {
    return findTargets(targets, settings).files;
  } catch {
    return undefined;
  }
}
