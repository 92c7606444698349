import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { displayPath } from '../engine/source';
import { decodeText, lineAt } from '../support/decode-text';
import { nearest } from '../support/nearest';
import { parseJson } from '../support/parse-json';
import { readCsv } from './csv/read';

const MAX_MEGABYTES = 10;
export const MAX_ROWS = 100_000;
const SPLIT_IT = 'Each row is a test, so split the file or keep fewer rows.';
const TOO_MANY_ROWS = `it has more than ${MAX_ROWS} rows. ${SPLIT_IT}`;
const ROOM_FOR_HEADINGS = 100;
const WORKBOOK = /\.(xls[xmb]?|ods|numbers)$/i;

/** Reads the rows of a CSV or JSON file. It throws an error that names the cause and the fix. */
export function readDataFile(file: string): unknown[] {
  const name = displayPath(file);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new Error(`There is no data file ${name}. ${adviceOnMissing(file)}`);
  try {
    if (!stats.isFile()) throw new Error('it is not a file. Name a .csv, .tsv or .json file.');
    if (stats.size > MAX_MEGABYTES * 1024 * 1024) {
      throw new Error(`it is larger than the limit of ${MAX_MEGABYTES} MB. ${SPLIT_IT}`);
    }
    const rows = readRows(file);
    if (rows.length > MAX_ROWS) throw new Error(TOO_MANY_ROWS);
    return rows;
  } catch (error) {
    throw new Error(`${name} cannot be read: ${(error as Error).message}`, { cause: error });
  }
}

function adviceOnMissing(file: string): string {
  const folder = path.dirname(file);
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const match = nearest(path.basename(file), isFolder ? readdirSync(folder) : []);
  return match ? `Did you mean "${match}"?` : "Its path starts at the test file's folder.";
}

function readRows(file: string): unknown[] {
  if (WORKBOOK.test(file)) {
    throw new Error('it is a workbook. Save the sheet as "CSV UTF-8", and name that file.');
  }
  const extension = path.extname(file).toLowerCase();
  if (!['.json', '.csv', '.tsv', '.txt'].includes(extension)) {
    throw new Error('its format is not known. The name must end in .csv, .tsv, .txt or .json.');
  }
  const bytes = readFileSync(file);
  const text = decodeText(bytes);
  refuseOtherCodePages(bytes, text);
  if (extension === '.json') return readJsonRows(text);
  // Parsing millions of short rows only to refuse them would take many seconds.
  if (estimateRows(text) > MAX_ROWS + ROOM_FOR_HEADINGS) throw new Error(TOO_MANY_ROWS);
  return readCsv(text, extension === '.tsv' ? '\t' : undefined);
}

/** The lines that hold a value, leaving out the line breaks inside quotes. */
function estimateRows(csv: string): number {
  return csv.replace(/"[^"]*"/g, '""').match(/[^\s,;|].*/g)?.length ?? 0;
}

/** Read as Windows-1252, a Cyrillic or Asian word is a run of accents that no Western word has. */
function refuseOtherCodePages(bytes: Buffer, text: string): void {
  const isOneBytePerCharacter = bytes.length <= text.length + 1;
  const garbled = isOneBytePerCharacter && !isUtf8(bytes) && /[^\t-~\xa0]{4,}/.exec(text);
  if (!garbled) return;
  const line = lineAt(text, garbled.index);
  throw new Error(
    `line ${line} reads as "${garbled[0].slice(0, 20)}", so it is probably in a code page other than ` +
      'Windows-1252. Save it with the encoding UTF-8.',
  );
}

function readJsonRows(text: string): unknown[] {
  const advice = 'Write a list of rows, such as [{ "name": "Ann" }, { "name": "Bob" }].';
  if (text.trim() === '') throw new Error(`it is empty. ${advice}`);
  const content = parseJson(text);
  if (!Array.isArray(content)) throw new Error(`its top level is not a list. ${advice}`);
  return content;
}
