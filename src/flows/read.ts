import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decodedSources } from '../engine/errors';
import { displayPath } from '../engine/source';
import { decodeText } from '../support/decode-text';
import { LINE_BREAK } from './lines';
import type { Flow, Problem } from './model';
import { parseFlow } from './parse';

const MAX_MEGABYTES = 10;

/** A file that cannot be read gives a flow with one error, at line 0. */
export function readFlow(file: string, { strict }: { strict: boolean }): Flow {
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    const errors = [{ line: 0, column: 0, message: (error as Error).message }];
    return { cases: [], stepCount: 0, errors, warnings: [], passwordLines: [] };
  }
  // Excerpts in errors must count lines as the parser does.
  decodedSources.set(file, text.split(LINE_BREAK).join('\n'));
  return parseFlow(text, { fileName: path.parse(file).name, strict });
}

export function describeProblem(file: string, { line, message }: Problem): string {
  return `${displayPath(file)}${line > 0 ? `:${line}` : ''}: ${message}`;
}

function readText(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) {
    const hasTxtTwin = statSync(`${file}.txt`, { throwIfNoEntry: false }) !== undefined;
    const advice = hasTxtTwin ? 'It was saved with .txt at the end: rename it.' : 'Check its name.';
    throw new Error(`There is no such file. ${advice}`);
  }
  if (!stats.isFile()) throw new Error('This is not a file. Give the name of a .conf file.');
  if (stats.size > MAX_MEGABYTES * 1024 * 1024) {
    throw new Error(`The file is larger than ${MAX_MEGABYTES} MB. Split it into several flows.`);
  }
  return decodeText(readFileSync(file));
}
