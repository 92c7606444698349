import { sampleRecords, splitRecords } from './records';
import { EMPTY, toTable, type Table } from './table';

const DELIMITER_NAMES: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
};

/** Decoded text never holds it, so it leaves each line whole. */
const NO_DELIMITER = '\0';

/** Excel's way to declare the delimiter. A spreadsheet may have quoted or padded it. */
const SEP_LINE = /^"?sep=([^"\n])"?[,;\t ]*(?=\n|$)/i;

interface Reading extends Table {
  delimiter: string;
  hasStrayQuotes: boolean;
}

/** Rows keyed by the header, with values as text. `preferred` wins if several delimiters fit. */
export function readCsv(content: string, preferred?: string): Record<string, string>[] {
  // \r\r\n is what Windows makes of a \r\n that is written as text.
  const text = content.replace(/\r{1,2}\n|\r/g, '\n');
  const declared = SEP_LINE.exec(text)?.[1];
  // Its line stays, empty, so that messages count lines as an editor does.
  if (declared) return readWith(text.replace(SEP_LINE, ''), declared).rows;

  if (!/[^\s,;|]/.test(text)) throw new Error(EMPTY);
  const candidates = likelyDelimiters(text);
  if (candidates.length === 0) return readWith(text, NO_DELIMITER).rows;
  const readings: Reading[] = [];
  const faults: unknown[] = [];
  for (const delimiter of candidates) {
    try {
      readings.push(readWith(text, delimiter));
    } catch (fault) {
      faults.push(fault);
    }
  }
  const chosen = readings.find(({ delimiter }) => delimiter === preferred) ?? clearest(readings);
  if (!chosen) throw faults[0];
  return chosen.rows;
}

function readWith(text: string, delimiter: string): Reading {
  const { records, hasStrayQuotes } = splitRecords(text, delimiter);
  return { ...toTable(records), delimiter, hasStrayQuotes };
}

/** Those that split the first line, or most lines below a title. The one that splits most leads. */
function likelyDelimiters(text: string): string[] {
  return Object.keys(DELIMITER_NAMES)
    .filter((delimiter) => text.includes(delimiter))
    .flatMap((delimiter) => {
      const splits = sampleRecords(text, delimiter).map(({ cells }) => cells.length > 1);
      const first = splits.indexOf(true);
      const count = splits.filter(Boolean).length;
      const isLikely = first === 0 || (first > 0 && count * 2 > splits.length - first);
      return isLikely ? [{ delimiter, count }] : [];
    })
    .sort((a, b) => b.count - a.count)
    .map(({ delimiter }) => delimiter);
}

/** The reading that skips the fewest lines as a title, and then the one that explains the quotes. */
function clearest(readings: Reading[]): Reading | undefined {
  const compare = (a: Reading, b: Reading): number =>
    a.headerLine - b.headerLine || Number(a.hasStrayQuotes) - Number(b.hasStrayQuotes);
  const [best, rival] = readings.toSorted(compare);
  if (!best || !rival || compare(best, rival) !== 0) return best;
  const names = [best, rival].map(({ delimiter }) => DELIMITER_NAMES[delimiter]).join(' and ');
  const example = best.delimiter === '\t' ? rival.delimiter : best.delimiter;
  throw new Error(
    `${names} split the header in line ${best.headerLine} and the rows equally well. ` +
      `Name the delimiter in a new first line, such as: sep=${example}`,
  );
}
