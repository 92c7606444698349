import { describe, expect, test } from 'vitest';
import { splitAfterLocator, splitAtCommas } from '../../src/flows/locator-text';
import { parseFlow } from '../../src/flows/parse';
import { STEPS } from '../../src/flows/steps';
import { straighten } from '../../src/flows/typography';
import { duration } from '../../src/flows/values';

const parse = (lines, strict = false) => parseFlow(lines.join('\n'), { fileName: 'shop', strict });
const listed = (problems) => problems.map(({ line, message }) => `${line}: ${message}`);

describe('cases', () => {
  test('the last of several headings names a case, and the file names the first', () => {
    const { cases } = parse(['goto:/', '# A note', '## Two', '####', 'click=a', '# The end']);
    expect(cases.map(({ title }) => title)).toEqual(['shop', 'Two']);
  });

  test('a case continues unless it starts with goto:, or the session is shared', () => {
    const lines = ['# a', 'wait:1', '# b', 'goto:/', '# c', 'click=a', 'goto:/'];
    const continuing = (flow) => flow.cases.map(({ continues }) => continues);
    expect(continuing(parse(lines))).toEqual([false, false, true]);
    expect(continuing(parse([...lines, 'Session = Shared']))).toEqual([false, true, true]);
  });

  test("the option in force at a case's first step applies, and carries on", () => {
    const { cases } = parse([
      ...['# a', 'goto:/', 'headed=true'],
      ...['# b', 'goto:/'],
      ...['# c', 'headless=TRUE', 'goto:/'],
      ...['# d', 'goto:/'],
    ]);
    expect(cases.map(({ headless }) => headless)).toEqual([undefined, false, true, true]);
  });

  test.each(['\n', '\r\n', '\r', '\v', '\u2028'])('lines may end with %j', (ending) => {
    const text = ['goto:/', '', '\u00a0\tCLICK = a\u200b '].join(ending);
    const { steps } = parseFlow(text, { fileName: 'a', strict: true }).cases[0];
    expect(steps[1]).toMatchObject({ line: 3, column: 3, written: 'CLICK = a' });
  });
});

describe('locators', () => {
  test.each([
    ['h1=a=b', 'h1', 'a=b'],
    ['[a="x=]"]=it\'s', '[a="x=]"]', "it's"],
    ['//a[@id=(1)]=b', '//a[@id=(1)]', 'b'],
    ['xpath=//h1=b', 'xpath=//h1', 'b'],
    ['name="q"=b', 'name="q"', 'b'],
    ['name=“q”=“b”', 'name=“q”', '“b”'],
    ['h1="Hello"', 'h1', '"Hello"'],
    ['li >> nth=2=b', 'li >> nth=2', 'b'],
    ['id="a" >> text="b"=c', 'id="a" >> text="b"', 'c'],
    ['>>name="q"=b', '>>name="q"', 'b'],
    ['>>=b', '>>', 'b'],
    ['#a\\=b=', '#a\\=b', ''],
  ])('%s is split after its locator', (written, locator, rest) => {
    expect(splitAfterLocator(written)).toEqual([locator, rest]);
  });

  test('commas in brackets or quotes do not split', () => {
    expect(splitAtCommas(':is(a,b),title=“c,d”')).toEqual([':is(a,b)', 'title=“c,d”']);
  });

  test.each([
    ['[name=”q”]', '[name="q"]'],
    ['[name=„q“]\u00a0b', '[name="q"] b'],
    ['//a[contains(., ‘Go’)]', "//a[contains(., 'Go')]"],
    ['[title=“It’s”]', `[title="It's"]`],
    ['[title="It’s “so”"]', '[title="It’s “so”"]'],
  ])('%s is read as %s', (written, meant) => {
    expect(straighten(written)).toBe(meant);
  });
});

test.each([
  ['99', 99_000],
  ['100', 100],
  ['50ms', 50],
  ['1.5s', 1500],
  ['1,5', 1500],
  ['1,500', 1500],
  ['120 Seconds', 120_000],
])('wait:%s is %i ms', (text, milliseconds) => {
  expect(duration(text)).toBe(milliseconds);
});

describe('mistakes', () => {
  test.each(Object.values(STEPS))('the example $example has none', ({ example, endsWith }) => {
    expect(parse(['getText=a=ORDER', example, endsWith ?? ''], true).errors).toEqual([]);
  });

  test.each(Object.entries(STEPS))('%s needs an argument', (keyword, { example, endsWith }) => {
    const { errors } = parse(['goto:/', keyword, endsWith ?? '']);
    expect(listed(errors)).toEqual([expect.stringMatching(/^2: /)]);
    expect(errors[0].message).toContain(example);
  });

  test.each([
    ['wait:soon', '"soon" is not a length of time'],
    ['wait:1,500ms', 'can be read in two ways'],
    ['wait:120,000', 'can be read in two ways'],
    ['goto:/login  # checked', 'A note cannot follow a step'],
    ['click=#save # the blue one', 'A note cannot follow a step'],
    ['goto:“”', 'The address is missing'],
    ['screenshot=a.png fulPage', 'can follow the file\'s name, not "fulPage"'],
    ['screenshot=a.png, fullPage', 'can follow the file\'s name, not ","'],
    ['click=[name="q"', 'its [ is never closed'],
    ['click=>>a', 'only between forEach: and endForEach'],
    ['Name:=value:Ann', 'The locator is missing'],
    ['select=#a=France', 'One of =label:, =value: and =index: is missing'],
    ['press=Entr', 'Did you mean "Enter"?'],
    ['dialog=yes', 'none of accept, dismiss and prompt:TEXT'],
    ['assertValue=name=q=tea', 'Put its value in quotes: name="…"'],
    ['assertCount=li=six', '"six" is not a whole number'],
    ['assertVar=$TOTL=1', 'Did you mean $TOTAL?'],
    ['assertVar=TOTAL=1', 'Put a $ before the name'],
    ['getText=h1=my name', 'is no name'],
    ['headless=maybe', 'neither true nor false'],
    ['session=own', 'session=shared'],
    ['endIf', 'has nothing to close'],
    ['loop:2', 'Add endLoop after its last step'],
  ])('%s: %s', (line, message) => {
    const { errors } = parse(['getText=h1=TOTAL', line]);
    expect(errors).toMatchObject([{ line: 2, message: expect.stringContaining(message) }]);
  });

  test('an open block is reported where it starts', () => {
    const lines = ['loop:2', 'if:a=b', 'endLoop', 'forEach:a', '# Next', 'goto:/'];
    expect(listed(parse(lines).errors)).toEqual([
      '2: This if: is never closed. Add endIf before the endLoop on line 3.',
      '4: This forEach: is never closed. Add endForEach before the # on line 5, which starts a new case.',
    ]);
  });

  test.each([
    ['clik=#save', '"click="'],
    ['click:#save', '"click="'],
    ['Go to: /login', '"goto:"'],
    ['1. assertText=Hi', '"assertText="'],
    ['end loop', '"endLoop"'],
    ['#email=value:hunter2', 'put a label first'],
    ['#form input = value: hunter2', 'put a label first'],
    ['password #pw=value:hunter2', 'To fill a field'],
  ])('%s is a warning, and an error when strict', (line, advice) => {
    const problem = { line: 2, message: expect.stringContaining(advice) };
    expect(parse(['goto:/', line])).toMatchObject({ errors: [], warnings: [problem] });
    expect(parse(['goto:/', line], true)).toMatchObject({ errors: [problem], warnings: [] });
    expect(parse([line]).warnings[0].message).not.toContain('hunter2');
  });

  test('a step that is turned into a note is no mistake', () => {
    const lines = ['goto:/', '#Email:#email=value:a', '#select=#size=value:m', '# a=value:b'];
    expect(parse(lines, true).errors).toEqual([]);
  });

  test('a # in a text is no note', () => {
    const lines = ['goto:/a#b', 'click=text=Order # 5', 'assertText=[title="a # b"] #c=No # 5'];
    expect(parse(lines, true).errors).toEqual([]);
  });

  test('a file needs a step', () => {
    expect(listed(parse(['# Only', 'headless=true']).errors)).toEqual([
      expect.stringContaining('1: The file has no steps'),
    ]);
  });

  test('blocks nest 50 deep, and no deeper', () => {
    const nested = (depth) => [...Array(depth).fill('loop:1'), ...Array(depth).fill('endLoop')];
    expect(parse(nested(50)).errors).toEqual([]);
    expect(listed(parse(nested(5000)).errors)).toEqual([
      expect.stringContaining('51: Blocks are nested more than 50 deep'),
    ]);
  });

  test('long lists of problems are cut', () => {
    expect(parse(Array(1000).fill('click=')).errors).toHaveLength(51);
    expect(parse(Array(1000).fill('hello')).warnings).toHaveLength(51);
  });
});
