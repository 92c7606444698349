import type { TestClass } from '../classes/declarations';
import { ClassModel } from '../classes/model';
import type { RunResult } from '../engine/results';
import { userFrames } from '../engine/source';
import { aBoolean, aFunction, checkValue } from '../support/rules';
import { planFiles } from './collect';
import { resolveSettings } from './config';
import { EXIT, exitCodeOf } from './exit-code';
import { handOver } from './hand-over';
import { runSession } from './session';
import { readLayer, type RunOptions } from './settings';
import { explainEmptyClass } from './targets';

export interface ClassRunOptions extends RunOptions {
  /** Whether a failure sets `process.exitCode` to 1. Default: true. */
  setExitCode?: boolean;
}

/** Runs test classes from a script, without the command line. */
export const CSTestingRunner = {
  /** Prints the summary, writes the report, and resolves to the result. */
  async run(
    classes: (new () => object) | (new () => object)[],
    { setExitCode = true, ...options }: ClassRunOptions = {},
  ): Promise<RunResult> {
    const caller = userFrames(new Error().stack)[0]?.file ?? process.cwd();
    const types: TestClass[] = [...new Set([classes].flat())];
    const aClass = { ...aFunction, expected: 'a test class, not an instance of one' };
    for (const type of types) checkValue(type, aClass, 'What CSTestingRunner.run is given');
    checkValue(setExitCode, aBoolean, 'The option "setExitCode"');
    const given = readLayer(options, 'of CSTestingRunner.run');
    const joined = handOver({ classes: types, options: given });
    if (joined) return joined;

    const models = types.map((type) => new ClassModel(type, caller));
    const result = await runSession({
      settings: await resolveSettings(given),
      ownsProcess: false,
      load: () => ({
        plan: planFiles([{ path: caller, classes: models, groups: [] }]),
        whyEmpty: models.map(explainEmptyClass).join('\n') || 'No class was given.',
      }),
    });
    if (setExitCode && exitCodeOf(result) !== EXIT.passed) process.exitCode = exitCodeOf(result);
    return result;
  },
};
