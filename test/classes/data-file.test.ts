import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readCsv } from '../../src/classes/csv/read';
import { readDataFile } from '../../src/classes/data-file';
import { temporaryFolder } from '../report/fixtures';

function read(content, name = 'users.csv') {
  const file = path.join(temporaryFolder(), name);
  fs.writeFileSync(file, content);
  return readDataFile(file);
}

const CSV = 'name,zip,price\nZoë,01234,1.50\nŠárka,00007,€2\n';
const ROWS = [
  { name: 'Zoë', zip: '01234', price: '1.50' },
  { name: 'Šárka', zip: '00007', price: '€2' },
];
const SEMICOLONS = CSV.replaceAll(',', ';');

describe('CSV', () => {
  test.each([
    ['plain UTF-8', CSV],
    ['a byte-order mark', `\ufeff${CSV}`],
    ['UTF-16 with tabs', iconv.encode(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf-16le')],
    ['big-endian UTF-16', iconv.encode(`\ufeff${CSV}`, 'utf-16be')],
    ['Windows-1252', iconv.encode(CSV, 'windows-1252')],
    ['CRLF', CSV.replaceAll('\n', '\r\n')],
    ['CR', CSV.replaceAll('\n', '\r')],
    ['mixed line endings, and none at the end', CSV.replace('\n', '\r\r\n').trimEnd()],
    ['semicolons', SEMICOLONS],
    ['bars', CSV.replaceAll(',', '|')],
    ['a sep= line', `sep=:\r\n${CSV.replaceAll(',', ':')}`],
    ['empty rows and bare delimiters', `\n${CSV.replaceAll('\n', '\n\n,,\n  \n')}`],
    ['trailing empty columns', CSV.replaceAll('\n', ',,\n')],
    ['a delimiter after each row but the header', CSV.replace(/(?<!price)\n/g, ',\n')],
    ['an empty first column', CSV.replace(/^(?=.)/gm, ',')],
    ['a title padded by a spreadsheet', `Users,,\n${CSV}`],
    ['a title and an empty line', `Users\nMarch\n\n${CSV}`],
    ['a title right above the header', `Users\n${CSV}`],
    ['a title that holds another delimiter', `Users, March;;\n${SEMICOLONS}`],
    ['the header again, as in joined files', CSV.replace('Šárka', '\ufeffname,zip,price\nŠárka')],
    ['spaces around the names', CSV.replace('name,zip,price', ' name , zip ,price ')],
    ['a space after every comma', CSV.replaceAll(',', ', ').replace(' 1.50', ' "1.50"')],
    ['quotes around everything', SEMICOLONS.replace(/[^;\n]+/g, '"$&"')],
  ])('with %s gives the same rows', (_form, content) => {
    expect(read(content)).toEqual(ROWS);
  });

  test.each([
    [
      'quoted breaks and quotes',
      'a,b\r\n"x\r\n\r\ny","""hi"", Bo"',
      [{ a: 'x\n\ny', b: '"hi", Bo' }],
    ],
    ['a quote inside a value', 'a,b\n5" disk,x', [{ a: '5" disk', b: 'x' }]],
    ['spaces and dates', 'a,b\n x , 01/02/2024', [{ a: ' x ', b: ' 01/02/2024' }]],
    ['decimal commas', 'a;b\n1,5;2,5', [{ a: '1,5', b: '2,5' }]],
    ['commas in every quoted cell', 'a;"b, c"\nx;"1,5"', [{ a: 'x', 'b, c': '1,5' }]],
    ['one column', 'name\n007\n\n"Lee, Ann"', [{ name: '007' }, { name: 'Lee, Ann' }]],
    ['one column with a semicolon', 'query\na;b\nc', [{ query: 'a;b' }, { query: 'c' }]],
    ['a row like its header', 'user,pin\nuser,pin', [{ user: 'user', pin: 'pin' }]],
    ['one padded column', 'name;;\nAnn;;', [{ name: 'Ann' }]],
    ['one declared column', 'sep=;\nprice\n1,5', [{ price: '1,5' }]],
    ['only a header', 'a,b\n', []],
    ['only a header of one column', 'a', []],
  ])('keeps the values of a file with %s', (_form, content, rows) => {
    expect(read(content)).toEqual(rows);
  });

  test('takes tabs in a .tsv, where commas would fit as well', () => {
    expect(read('a,b\tc\nx,y\tz', 'users.tsv')).toEqual([{ 'a,b': 'x,y', c: 'z' }]);
  });

  test.each([
    ['two delimiters', 'a,b;c\nx,y;z', /commas and semicolons .* line 1 .* sep=,/],
    ['a repeated name', 'T,\n\na, a\nx,y', /line 3 has "a" twice/],
    ['a missing name', 'a,,c\nx,y,z', /column 2 has a value in line 2, but no name/],
    [
      'no header',
      'ann@shop.test,pw\nbo@shop.test,pw',
      /line 1 .* "ann@shop.test" looks like a value/,
    ],
    ['a short row', 'a,b\r\n"x\r\ny",z\r\nw', /line 4 has 1 cell, but the header in line 1 has 2/],
    ['a long row', 'sep=;\na;b\nx;y\nx;y;z', /line 4 has 3 cells.* Put quotes/],
    ['a row shifted into an empty cell', 'a,b\nx,\nLee, Ann,', /line 3 has 3 cells/],
    ['an unclosed quote', 'a,b\nx,y\n\n"x,y\nx,y', /line 4 has a quote that is not closed/],
    ['a quote closed rows later', 'a,b\n"x,y\nx,"y"', /line 2 has a quote/],
    ['the same after a stray one', 'a,b\n5",y\n"x,y\nx"z,y', /line 3 has a quote/],
    ['one column with bare commas', 'name\nLee, Ann\nLi, Bo', /line 1 is a title.* in quotes/],
    ['one column under a title', 'Users\n\nname\nAnn', /header could be line 1 or line 3/],
    ['a title in two cells', 'Report:,Users\nname,city\nAnn,Rome', /line 1 .* start of a title/],
    ['another code page', iconv.encode('a,b\nИван,x', 'cp1251'), /line 2 reads as .* UTF-8/],
    ['a workbook inside', 'PK\x03\x04', /Excel document/],
    ['nothing', '\n,,\n', /it is empty/],
  ])('with %s is refused', (_fault, content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test('gives back any quoted table as it was written', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;\t|"\né'), maxLength: 6 });
    const row = fc.record({ first: cell.map((text) => `${text}x`), second: cell });
    const quote = (text) => `"${text.replaceAll('"', '""')}"`;
    const roundTrip = (rows, delimiter) => {
      const lines = rows.map(({ first, second }) => quote(first) + delimiter + quote(second));
      expect(readCsv([`first${delimiter}second`, ...lines].join('\r\n'))).toEqual(rows);
    };
    const delimiters = fc.constantFrom(',', ';', '\t');
    fc.assert(fc.property(fc.array(row), delimiters, roundTrip), { seed: 1, numRuns: 500 });
  });
});

describe('JSON', () => {
  test('keeps its types, in any encoding, with comments and trailing commas', () => {
    const content = iconv.encode('\ufeff// users\r\n[["Zoë", 1.5], { "a": null },]', 'utf-16le');
    expect(read(content, 'users.JSON')).toEqual([['Zoë', 1.5], { a: null }]);
  });

  test.each([
    ['{ "users": [] }', /users.json cannot be read: its top level is not a list/],
    ['[\n{ "a": NaN }]', /not valid JSON: .* line 2/],
    ['', /it is empty/],
  ])('%j is refused', (content, message) => {
    expect(() => read(content, 'users.json')).toThrow(message);
  });
});

test('a workbook, an unknown format and too much data are refused', () => {
  expect(() => read('PK', 'users.xlsx')).toThrow('Save the sheet as "CSV UTF-8"');
  expect(() => read('a: 1', 'users.yaml')).toThrow('must end in .csv');
  expect(() => read(Buffer.alloc(10 * 1024 * 1024 + 1))).toThrow('the limit of 10 MB');
  expect(() => read(`a,b\n${'x,y\n'.repeat(200_000)}`)).toThrow('more than 100000 rows');
  expect(() => read(`[${'1,'.repeat(100_000)}1]`, 'a.json')).toThrow('more than 100000 rows');
});

test('a missing file gets the nearest name', () => {
  const folder = temporaryFolder();
  fs.writeFileSync(path.join(folder, 'users.csv'), CSV);
  expect(() => readDataFile(path.join(folder, 'user.csv'))).toThrow(/Did you mean "users.csv"/);
  expect(() => readDataFile(folder)).toThrow('it is not a file');
});
