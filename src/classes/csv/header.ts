import { isFilled, type CsvRecord } from './records';

/** A number, date, email address or URL: a sign that the file has no header. */
const VALUE = /^[-+]?\d[\d.,:/-]*$|^[^\s@]+@[^\s@.]+\.\S+$|^https?:\/\//;

/** The index of the header: the first record with several values, since a title has only one. */
export function findHeader(records: CsvRecord[]): number {
  const index = records.findIndex(({ cells }) => cells.filter(isFilled).length > 1);
  if (index === -1) checkSingleColumn(records);
  else checkTitle(records, index);
  return Math.max(index, 0);
}

/** The columns' names, with '' for each that has none. */
export function namesOf({ cells, line }: CsvRecord): string[] {
  const names = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  const value = names.find((name) => VALUE.test(name));
  if (value !== undefined) {
    throw new Error(
      `line ${line} should name the columns, but "${value}" looks like a value. ` +
        'Add a header above the rows, or name that column with a word.',
    );
  }
  const [first, ...others] = names.filter(isFilled);
  if (first?.endsWith(':') && others.some((name) => !name.endsWith(':'))) {
    throw new Error(
      `line ${line} should name the columns, but "${first}" looks like the start of a title. ` +
        'Remove that line or, if it is the header, the colon.',
    );
  }
  const seen = new Set<string>();
  for (const name of names.filter(isFilled)) {
    if (seen.has(name)) {
      throw new Error(
        `the header in line ${line} has "${name}" twice. Give each column its own name.`,
      );
    }
    seen.add(name);
  }
  return names;
}

function hasGapAbove(records: CsvRecord[], index: number): boolean {
  const [above, record] = [records[index - 1], records[index]];
  return above !== undefined && record !== undefined && record.line > above.lastLine + 1;
}

/** With one column, a title and a header look alike. */
function checkSingleColumn(records: CsvRecord[]): void {
  const [first, second, third] = records;
  if (!first || !second || !third) return;
  if (!hasGapAbove(records, 1) || hasGapAbove(records, 2)) return;
  throw new Error(
    `it has one column, and its header could be line ${first.line} or line ${second.line}. ` +
      'Remove the title, or the empty line under the header.',
  );
}

/** "name" above "Smith, Ann" is no title, but the header of one column whose values hold commas. */
function checkTitle(records: CsvRecord[], headerIndex: number): void {
  const [title, header] = [records[headerIndex - 1], records[headerIndex]];
  if (!title || !header) return;
  const isPadded = title.cells.length >= header.cells.length;
  const isComment = title.cells[0]?.startsWith('#');
  if (isPadded || isComment || hasGapAbove(records, headerIndex)) return;
  if (standsOut(header, records.slice(headerIndex + 1))) return;
  throw new Error(
    `line ${title.line} has one value and line ${header.line} has several. If line ${title.line} ` +
      'is a title, put an empty line under it. If the file has one column, put its values in quotes.',
  );
}

/** Whether a record reads as names: it is not prose, and it has a word above a column of values. */
function standsOut({ cells }: CsvRecord, rows: CsvRecord[]): boolean {
  if (rows.length === 0 || cells.some((cell) => cell.startsWith(' '))) return false;
  const holdsValues = (column: number): boolean =>
    rows.every((row) => VALUE.test(row.cells[column] ?? ''));
  return cells.some((cell, column) => !VALUE.test(cell) && holdsValues(column));
}
