import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { summarize, type RunResult } from '../engine/results';
import { decodeText } from '../support/decode-text';
import { show } from '../support/rules';
import { UsageError } from '../support/usage-error';
import { RESULTS_FILE, RESULTS_VERSION } from './json';
import { findFault } from './results-shape';

const WRITE_AGAIN = 'Copy it again, or run the tests again to write a new one.';

/** Reads a results.json, or the one in a folder. Every release must open version 1. */
export function readResults(given: string): RunResult {
  const file = isFolder(given) ? path.join(given, RESULTS_FILE) : given;
  const content = readJson(file);
  checkVersion(content, file);
  const fault = findFault(content);
  if (fault) throw new UsageError(`${file} is damaged: ${fault}. ${WRITE_AGAIN}`);

  const { tests, duration, startedAt, interrupted, warnings, shard } = content as RunResult;
  // Counted again, so that the totals cannot disagree with the tests.
  return summarize(tests, { duration, startedAt, interrupted, warnings, ...(shard && { shard }) });
}

function isFolder(place: string): boolean {
  try {
    return statSync(place).isDirectory();
  } catch {
    // Reading it will say why.
    return false;
  }
}

function readJson(file: string): unknown {
  const bytes = readBytes(file);
  if (bytes.length === 0) throw new UsageError(`${file} is empty. ${WRITE_AGAIN}`);
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    if (!(error instanceof SyntaxError)) {
      const advice = `Give a ${RESULTS_FILE} as a run wrote it, unpacked if it is in an archive.`;
      throw new UsageError(`${file} is no JSON text. ${advice}`);
    }
    const advice = `It may be cut short, or be another file than a run's ${RESULTS_FILE}.`;
    throw new UsageError(`${file} is not valid JSON. ${advice} ${WRITE_AGAIN}`);
  }
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ENOTDIR') {
      throw new UsageError(`${file} cannot be read: ${message}`);
    }
    throw new UsageError(
      `There are no results at ${file}. Check the path, or run the tests first: ` +
        `the json reporter, which is on by default, writes ${RESULTS_FILE} into the output folder.`,
    );
  }
}

function checkVersion(content: unknown, file: string): void {
  const { version } = (content ?? {}) as { version?: unknown };
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    const cause = version === undefined ? 'it has no "version"' : `its version is ${show(version)}`;
    throw new UsageError(
      `${file} does not hold CSTesting's results: ${cause}. Give the ${RESULTS_FILE} of a run.`,
    );
  }
  if (version > RESULTS_VERSION) {
    throw new UsageError(
      `${file} has version ${version}, and this CSTesting reads up to version ${RESULTS_VERSION}. ` +
        'Update CSTesting here to the release that wrote the file.',
    );
  }
}
