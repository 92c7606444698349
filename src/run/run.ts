import { resolve } from 'node:path';
import type { TestClass } from '../classes/declarations';
import type { RunResult } from '../engine/results';
import { findFiles, isFlowFile, isTestFile } from '../loader/discover';
import { aString, aStringOrStrings, checkValue } from '../support/rules';
import type { Source } from './choose';
import { collectFiles, planFiles } from './collect';
import { resolveSettings } from './config';
import { handOver } from './hand-over';
import { runSession } from './session';
import { readLayer, type Layer, type RunOptions } from './settings';

export interface FileRunOptions extends RunOptions {
  /** Files, folders or globs to load first. */
  file?: string | string[];
}

const classesRun = new WeakSet<TestClass>();

/** Runs what has been declared since the last call. It does not set the exit code. */
export async function run({ file = [], ...options }: FileRunOptions = {}): Promise<RunResult> {
  checkValue(file, aStringOrStrings, 'The option "file"');
  const given = readLayer({ passWithNoTests: true, ...options }, 'of run()');
  return runFiles([file].flat(), isTestFile, given);
}

/** Runs a `.conf` flow and writes the report. It does not set the exit code. */
export async function runConfigFile(path: string, options: RunOptions = {}): Promise<RunResult> {
  checkValue(path, aString, "The flow's path");
  return runFiles([path], isFlowFile, readLayer(options, 'of runConfigFile()'), false);
}

async function runFiles(
  places: string[],
  matches: (file: string) => boolean,
  given: Layer,
  takesDeclared = true,
): Promise<RunResult> {
  const search = {
    inFolder: matches,
    inGlob: matches,
    outputDir: resolve(given.output ?? 'report'),
  };
  const files = places.flatMap((place) => findFiles(place, search));
  const joined = handOver({ files, options: given });
  if (joined) return joined;
  const settings = await resolveSettings(given);
  const load = async (): Promise<Source> => {
    const collected = await collectFiles(files, settings, takesDeclared);
    for (const file of collected.files) {
      file.classes = file.classes.filter(({ type }) => !classesRun.has(type));
      for (const { type } of file.classes) classesRun.add(type);
    }
    const whyEmpty = `There is nothing to run in ${places.join(', ') || 'what was declared'}.`;
    return { plan: planFiles(collected.files), warnings: collected.warnings, whyEmpty };
  };
  return runSession({ settings, load, ownsProcess: false });
}
