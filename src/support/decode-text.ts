import { isUtf8 } from 'node:buffer';

const SAMPLE_LENGTH = 4096;
const SAVE_AS_TEXT = 'Save it as plain text, with the encoding UTF-8.';

/** How the files start that people mistake for text files, read as Latin-1. */
const DOCUMENTS: [signature: string, kind: string][] = [
  ['PK\x03\x04', 'a Word or Excel document, or another zip archive'],
  ['\xd0\xcf\x11\xe0', 'a Word or Excel document'],
  ['{\\rtf', 'a rich text (RTF) document'],
  ['%PDF-', 'a PDF document'],
];

/** Longest first: UTF-32's mark starts as UTF-16's does. */
const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** All but tabs, line and page breaks, and the escape and end-of-file marks that tools leave. */
// eslint-disable-next-line no-control-regex
const BINARY_CHARACTER = /[\0-\x08\x0e-\x19]/;

/** Reads a user's text file, however it was saved. It throws if the file is no text. */
export function decodeText(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 8);
  const kind = DOCUMENTS.find(([signature]) => start.startsWith(signature))?.[1];
  if (kind) throw new Error(`The file is ${kind}, not plain text. ${SAVE_AS_TEXT}`);

  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const text = decode(bytes, marked ?? unmarkedUtf16(bytes));
  if (BINARY_CHARACTER.test(text)) {
    throw new Error(`The file holds binary data, not plain text. ${SAVE_AS_TEXT}`);
  }
  // Ctrl-Z is how old Windows tools end a file.
  // eslint-disable-next-line no-control-regex
  return text.replace(/^\ufeff+/, '').replace(/\x1a$/, '');
}

/** The number of the line that holds the character at `index`, from 1. */
export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

function decode(bytes: Buffer, encoding: string | undefined): string {
  if (!encoding && isUtf8(bytes)) return bytes.toString('utf8');
  if (!encoding) refuseDamagedUtf8(bytes);
  // Some versions of Node's own TextDecoder read Windows-1252 as Latin-1.
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  return iconv.decode(bytes, encoding ?? 'windows-1252');
}

/** Reading such a file as Windows-1252 would garble every accent in it, for one bad byte. */
function refuseDamagedUtf8(bytes: Buffer): void {
  const text = bytes.toString('utf8');
  const bad = text.match(/\ufffd/g)?.length ?? 0;
  const good = text.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  if (good <= bad && !text.startsWith('\ufeff')) return;
  const line = lineAt(text, text.indexOf('\ufffd'));
  throw new Error(
    `The file is in UTF-8, but a character on line ${line} is not. Type it again. ${SAVE_AS_TEXT}`,
  );
}

/** In UTF-16 every ASCII character has a zero byte, and always on the same side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  const zerosAt = (side: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  // A stray zero byte in another encoding is no sign of it.
  if (Math.max(even, odd) * 50 <= sample.length) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
