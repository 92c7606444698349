import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { summarize } from '../../src/engine/results';
import { createReporters } from '../../src/report/built-in';
import { ReporterHub } from '../../src/report/hub';

export function attempt(fields = {}) {
  const empty = { errors: [], steps: [], output: '', attachments: [], evidence: [] };
  return { status: 'passed', duration: 12, ...empty, ...fields };
}

export function passing(title, fields = {}) {
  const description = { id: title, title, suite: 'CartTest', file: 'tests/cart.ts', tags: [] };
  return { ...description, flaky: false, annotations: [], earlierAttempts: [], ...attempt(fields) };
}

export function failing(title, error = {}, fields = {}) {
  const errors = [{ name: 'Error', message: 'it broke', ...error }];
  return passing(title, { status: 'failed', errors, ...fields });
}

export function step(title, fields = {}) {
  return { title, kind: 'browser', status: 'passed', start: 0, duration: 5, steps: [], ...fields };
}

export function runOf(tests, facts = {}) {
  const startedAt = '2026-03-04T10:00:00.000Z';
  return summarize(tests, {
    duration: 1500,
    startedAt,
    interrupted: false,
    warnings: [],
    ...facts,
  });
}

export function temporaryFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'cstesting-report-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Plays a run to the built-in reporters, and returns what they printed and complained of. */
export async function report(names, tests, options = {}) {
  const { start, columns, outputDir = temporaryFolder(), result = runOf(tests) } = options;
  let printed = '';
  const complaints = [];
  const reporters = createReporters(names, {
    outputDir,
    columns,
    write: (text) => (printed += text),
    rerunCommand: (test) => `cstesting ${test.file}`,
  });
  const hub = new ReporterHub(reporters, (message) => complaints.push(message));
  hub.emit({ type: 'runStart', run: { total: tests.length, workers: 1, warnings: [], ...start } });
  for (const test of tests) {
    if (test.status !== 'skipped') hub.emit({ type: 'testStart', test });
    hub.emit({ type: 'testEnd', test });
  }
  await hub.finish(result);
  return { printed, complaints, outputDir };
}
