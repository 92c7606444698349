import { expect, it } from 'vitest';
import { readUrls } from '../../templates/audit/urls.js';

const [A, B] = ['http://a.test', 'https://b.test/?ids=1,2'];

it.each([`${A}\r\n\r\n${B}\n`, `${A},${B},`, ` ${A} ,, ${B} `, `${A} ${B}`])(
  'the page splits %j',
  (text) => expect(readUrls(text)).toEqual([A, B]),
);

it.each([
  [`${A},b.test`, '"b.test" is not a URL'],
  [`${A}/, b.test`, '"b.test" is not a URL'],
  [`ftp://a.test\n${B}`, '"ftp://a.test" is not a URL'],
  [' ,\n', 'at least one URL'],
])('the page refuses %j', (text, message) => expect(() => readUrls(text)).toThrow(message));
