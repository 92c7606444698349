import { findHeader, namesOf } from './header';
import { isFilled, type CsvRecord } from './records';

export const EMPTY = 'it is empty. Write a header that names the columns, then the rows.';

export interface Table {
  headerLine: number;
  rows: Record<string, string>[];
}

/** The records below the header, as objects. It throws if one does not line up with the header. */
export function toTable(records: CsvRecord[]): Table {
  const headerIndex = findHeader(records);
  const [header, ...below] = records.slice(headerIndex);
  if (!header) throw new Error(EMPTY);
  const names = namesOf(header);
  const body = below.filter((record) => !repeatsHeader(record, names));
  checkCellCounts(body, names, header.line);
  for (const record of body) checkAllNamed(record, names, header.line);

  const toRow = ({ cells }: CsvRecord): Record<string, string> =>
    Object.fromEntries(
      names.flatMap((name, column) => (name ? [[name, cells[column] ?? '']] : [])),
    );
  return { headerLine: header.line, rows: body.map(toRow) };
}

/** Joined files each begin with a byte-order mark. Without one, `user,password` may be a real row. */
function repeatsHeader({ cells }: CsvRecord, names: string[]): boolean {
  return (
    cells[0]?.startsWith('\ufeff') === true &&
    cells.length === names.length &&
    cells.every((cell, column) => cell.trim() === names[column])
  );
}

function checkCellCounts(body: CsvRecord[], names: string[], headerLine: number): void {
  const width = names.findLastIndex(isFilled) + 1;
  // Empty cells after every row are padding. After only one, a stray delimiter has shifted its values.
  const areEven = body.every(({ cells }) => cells.length === body[0]?.cells.length);
  const fits = ({ cells }: CsvRecord): boolean => {
    if (cells.length === width || cells.length === names.length) return true;
    return areEven && cells.length > width && !cells.slice(width).some(isFilled);
  };
  const misfit = body.find((record) => !fits(record));
  if (!misfit) return;
  const count = misfit.cells.length;
  const advice =
    count < width
      ? 'Give every column a cell, even an empty one.'
      : 'Put quotes around a value or title that holds the delimiter, and name every column.';
  throw new Error(
    `line ${misfit.line} has ${count} ${count === 1 ? 'cell' : 'cells'}, ` +
      `but the header in line ${headerLine} has ${width}. ${advice}`,
  );
}

function checkAllNamed({ cells, line }: CsvRecord, names: string[], headerLine: number): void {
  const column = cells.findIndex((cell, index) => isFilled(cell) && !names[index]);
  if (column === -1) return;
  throw new Error(
    `column ${column + 1} has a value in line ${line}, but no name in the header in line ${headerLine}. ` +
      'Name the column, or remove it.',
  );
}
