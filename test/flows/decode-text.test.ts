import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/support/decode-text';

const TEXT = 'Name:#name=value:Zoë’s “café” – 5 €\r\n';

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', false],
  ['utf-16le', true],
  ['utf-16be', false],
  ['utf-16be', true],
  ['utf-32le', true],
  ['windows-1252', false],
])('reads %s (byte order mark: %s)', (encoding, addBOM) => {
  expect(decodeText(iconv.encode(TEXT, encoding, { addBOM }))).toBe(TEXT);
});

test('reads UTF-16 that has no mark and is mostly not Latin', () => {
  const text = '# 会員がログインして商品をかごに入れる一連の流れ\n';
  expect(decodeText(iconv.encode(text, 'utf-16le'))).toBe(text);
  expect(decodeText(iconv.encode(text, 'utf-16be'))).toBe(text);
});

test('reads Windows-1252 in which two characters happen to be valid UTF-8', () => {
  expect(decodeText(iconv.encode('„Gruß“', 'windows-1252'))).toBe('„Gruß“');
});

test('an empty file is an empty text', () => {
  expect(decodeText(Buffer.alloc(0))).toBe('');
});

test.each([
  ['PK\x03\x04\x14\0', 'a Word or Excel document'],
  ['\xd0\xcf\x11\xe0\xa1\xb1', 'a Word or Excel document'],
  ['{\\rtf1\\ansi goto:/}', 'rich text'],
  ['%PDF-1.7', 'a PDF'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0', 'binary data'],
  ['\0\0\0\0', 'binary data'],
  ['\xef\xbb\xbfcaf\xe9', 'a character on line 1 is not'],
  ['Zo\xc3\xab M\xc3\xbcller\r\ncaf\xe9', 'a character on line 2 is not'],
])('refuses %j', (bytes, cause) => {
  const decoding = () => decodeText(Buffer.from(bytes, 'latin1'));
  expect(decoding).toThrow(cause);
  expect(decoding).toThrow('Save it as plain text');
});
