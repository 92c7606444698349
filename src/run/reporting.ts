import { existsSync } from 'node:fs';
import path from 'node:path';
import { describeError } from '../engine/errors';
import type { RunResult } from '../engine/results';
import { CODE_FILE, describeMissing } from '../loader/discover';
import { loadFile } from '../loader/load';
import { createReporters } from '../report/built-in';
import { ReporterHub } from '../report/hub';
import type { Reporter } from '../report/reporter';
import { UsageError } from '../support/usage-error';
import { within } from '../support/within';
import { writeToTerminal } from './output';
import { Rerun } from './rerun';
import type { Settings } from './settings';

const FINISH_TIMEOUT = 60_000;
const METHODS = ['onRunStart', 'onTestStart', 'onTestEnd', 'onRunEnd'] as const;

function complain(message: string): void {
  process.stderr.write(`${message}\n`);
}

export async function openReporters(
  { reporters, outputDir }: Settings,
  rerun = new Rerun(),
): Promise<ReporterHub> {
  const names: string[] = [];
  const custom: Reporter[] = [];
  for (const entry of reporters) {
    if (typeof entry !== 'string') custom.push(asReporter(entry, 'An object in "reporters"'));
    else if (CODE_FILE.test(entry) || /[\\/]/.test(entry)) custom.push(await loadReporter(entry));
    else names.push(entry);
  }
  const columns = process.stdout.isTTY ? process.stdout.columns : undefined;
  const rerunCommand = rerun.commandFor.bind(rerun);
  const context = { outputDir, write: writeToTerminal, columns, rerunCommand };
  const builtIn = createReporters(names, context, custom.length > 0);
  return new ReporterHub([...builtIn, ...custom], complain);
}

/** The built-in reporters come first, so one that never ends loses only its own work. */
export async function finishReporters(hub: ReporterHub, result: RunResult): Promise<void> {
  const hasFinished = await within(
    FINISH_TIMEOUT,
    hub.finish(result).then(() => true),
  );
  if (!hasFinished)
    complain(`A reporter has not finished after ${FINISH_TIMEOUT / 1000} s, and is left behind.`);
}

/** The module exports a reporter, or a class of one. */
async function loadReporter(given: string): Promise<Reporter> {
  const file = ['', '.ts', '.js']
    .map((extension) => path.resolve(given + extension))
    .find(existsSync);
  if (!file) throw new UsageError(`The reporter cannot be loaded. ${describeMissing(given)}`);
  let reporter: unknown;
  try {
    const loaded = (await loadFile(file)) as { default?: unknown } | undefined;
    const exported = loaded?.default ?? loaded;
    reporter = typeof exported === 'function' ? new (exported as new () => unknown)() : exported;
  } catch (error) {
    const { message, codeFrame } = describeError(error);
    throw new UsageError(
      [`The reporter ${given} does not load: ${message}`, codeFrame].filter(Boolean).join('\n\n'),
    );
  }
  return asReporter(reporter, `What ${given} exports`);
}

function asReporter(value: unknown, subject: string): Reporter {
  if (METHODS.some((method) => typeof (value as Reporter | undefined)?.[method] === 'function'))
    return value as Reporter;
  throw new UsageError(
    `${subject} is no reporter: it has none of the methods ${METHODS.join(', ')}.`,
  );
}
