import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSelector } from '../../src/browser/selector';
import { parseTags, tagsInTitle } from '../../src/engine/tags';

const SEEDED = { seed: 20_261, numRuns: 500 };
const madeOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(''));
const anyText = fc.string({ unit: 'binary' });

describe('the selector parser', () => {
  it('gives a query or names the selector as malformed, whatever it is given', () => {
    const tricky = madeOf(
      ' >> ',
      '"',
      "'",
      '\\',
      '[',
      ']',
      '(',
      ')',
      '=',
      'text',
      'xpath',
      'nth',
      'first',
      '/',
      'a',
      ' ',
      '1',
      '\n',
    );
    const check = (selector) => {
      try {
        return parseSelector(selector).length > 0;
      } catch (error) {
        return error.message.includes('is malformed');
      }
    };
    fc.assert(fc.property(fc.oneof(tricky, anyText), check), SEEDED);
  });

  it('hands a quoted value on unchanged', () => {
    const values = fc.oneof(madeOf(' >> ', 'first', '"', "'", '\\', '=', ' ', '['), anyText);
    const check = (text) =>
      expect(parseSelector(`name="${text.replace(/["\\]/g, '\\$&')}" >> last`)).toEqual([
        { kind: 'attribute', name: 'name', value: { text, exact: true } },
        { kind: 'nth', index: -1 },
      ]);
    fc.assert(
      fc.property(values, (text) => void check(text)),
      SEEDED,
    );
  });

  it('refuses a selector past its limit', () => {
    expect(() => parseSelector('[ >> '.repeat(1e6))).toThrow('at most 10000');
  });
});

describe('the tag parser', () => {
  it('gives clean tags that read the same again', () => {
    const check = (text) => {
      const tags = parseTags(text);
      expect(tags.filter((tag) => /^$|^[@\s]|\s$|,/.test(tag))).toEqual([]);
      expect(parseTags(tags)).toEqual(tags);
    };
    fc.assert(fc.property(fc.oneof(madeOf('@', ',', ' ', 'A', 'b', '-'), anyText), check), SEEDED);
  });

  it('finds a word after white space, and none inside an address', () => {
    const check = (word) =>
      expect(tagsInTitle(`@${word} ann@${word}.test\t@${word}! @1`)).toEqual([
        `@${word}`,
        `@${word}`,
      ]);
    fc.assert(
      fc.property(fc.stringMatching(/^[a-zA-Z][\w-]*$/), (word) => void check(word)),
      SEEDED,
    );
  });
});
