import type { CsvError, Options } from 'csv-parse/sync';

/** A row that is not empty. A quoted cell can take it over several lines. */
export interface CsvRecord {
  cells: string[];
  line: number;
  lastLine: number;
}

export interface Split {
  records: CsvRecord[];
  /** Whether a cell that is not in quotes holds one, as `5" disk` does. */
  hasStrayQuotes: boolean;
}

const SAMPLE_SIZE = 200;

export function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

/** The first records, whatever is wrong with their quotes: enough to try a delimiter on. */
export function sampleRecords(text: string, delimiter: string): CsvRecord[] {
  const records: CsvRecord[] = [];
  const leniently = { relax_quotes: true, skip_records_with_error: true, to: SAMPLE_SIZE };
  parseInto(records, text, delimiter, leniently);
  return records;
}

/** All records of a text whose lines end in \n. */
export function splitRecords(text: string, delimiter: string, hasStrayQuotes = false): Split {
  const records: CsvRecord[] = [];
  try {
    parseInto(records, text, delimiter, { relax_quotes: hasStrayQuotes });
  } catch (error) {
    const { code } = error as CsvError;
    if (code === 'INVALID_OPENING_QUOTE') return splitRecords(text, delimiter, true);
    if (code !== 'CSV_QUOTE_NOT_CLOSED' && code !== 'CSV_INVALID_CLOSING_QUOTE') throw error;
    throw unclosedQuote(firstQuoteAfter(records.at(-1)?.lastLine ?? 0, text));
  }
  // Once quotes are relaxed, the parser lets an unclosed one swallow lines up to the next quote.
  const swallows = (cell: string): boolean => cell.startsWith('"') && cell.includes('\n');
  const runaway = hasStrayQuotes && records.find(({ cells }) => cells.some(swallows));
  if (runaway) throw unclosedQuote(runaway.line);
  return { records, hasStrayQuotes };
}

/** Fills `records` as it goes, so that they show how far it came if it throws. */
function parseInto(records: CsvRecord[], text: string, delimiter: string, options: Options): void {
  const { parse } = require('csv-parse/sync') as typeof import('csv-parse/sync');
  parse(text, {
    ...options,
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    skip_empty_lines: true,
    ltrim: isSpacedOut(text, delimiter),
    on_record: (cells: string[], { lines: lastLine }) => {
      if (!cells.some(isFilled)) return null;
      const lineBreaks = cells.join('').split('\n').length - 1;
      records.push({ cells, line: lastLine - lineBreaks, lastLine });
      return cells;
    },
  });
}

/** A space after every delimiter, the header's too, is a way of typing and no part of the values. */
function isSpacedOut(text: string, delimiter: string): boolean {
  if (delimiter === '\t' || !text.includes(`${delimiter} `)) return false;
  const [, ...followers] = text.replace(/"[^"]*"/g, '""').split(delimiter);
  // The first is in the header. Without a space there, a space in a value is meant.
  if (!followers[0]?.startsWith(' ')) return false;
  return followers.every((follower) => /^([ "\n]|$)/.test(follower));
}

function firstQuoteAfter(line: number, text: string): number {
  const rest = text.split('\n').slice(line);
  return line + 1 + rest.findIndex((content) => content.includes('"'));
}

function unclosedQuote(line: number): Error {
  return new Error(
    `the row in line ${line} has a quote that is not closed at the end of its cell. ` +
      'Close it. For a quote inside a value, put the value in quotes and double the inner one: "5"" disk".',
  );
}
