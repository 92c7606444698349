import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fill } from '../../src/browser/flow-actions';
import { parseFlow } from '../../src/flows/parse';
import { STEPS } from '../../src/flows/steps';
import { straighten } from '../../src/flows/typography';

vi.mock('../../src/browser/flow-actions');

const SEEDED = { seed: 20_240_611, numRuns: 500 };
const KEYWORDS = [...Object.keys(STEPS), 'Label:', 'headless=', '#', ''];
const PIECES = [
  ...'=:,$\\"\'“”‘’[]() a1\u00a0',
  ...['=value:', '=attr:', ' >> ', '>>', '${', '}', 'nth=', 'text=', ' element=', 'endIf'],
];

const parse = (text) => parseFlow(text, { fileName: 'flow', strict: false });
const pieces = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 });
const anyText = fc.oneof(pieces, fc.string({ unit: 'binary' }));

test('any text gives steps, or problems that name one of its lines', () => {
  const line = fc.tuple(fc.constantFrom(...KEYWORDS), anyText).map((parts) => parts.join(''));
  const property = fc.property(fc.array(line), (lines) => {
    const { stepCount, errors, warnings } = parse(lines.join('\n'));
    expect(stepCount + errors.length).toBeGreaterThan(0);
    for (const problem of [...errors, ...warnings]) expect(problem.line).toBeGreaterThan(0);
  });
  fc.assert(property, SEEDED);
});

test('straightening quotes moves no character', () => {
  const property = fc.property(anyText, (text) => {
    expect(straighten(text)).toHaveLength(text.length);
  });
  fc.assert(property, SEEDED);
});

test('typed text arrives unchanged, however the line is laid out', async () => {
  const typed = fc
    .oneof(pieces, fc.string({ unit: 'grapheme' }))
    .filter((text) => text === text.trimEnd() && !/[\u2028\u2029]/.test(text));
  const space = fc.constantFrom('', '  ', '\t', '\u00a0');
  const session = { expand: (text) => text, locate: (selector) => selector };
  const property = fc.asyncProperty(typed, space, async (text, gap) => {
    const { cases, errors } = parse(`${gap}Name${gap}:${gap}[name=“q”]=value:${text}${gap}\r\n`);
    expect(errors).toEqual([]);
    await cases[0].steps[0].action(session);
    expect(vi.mocked(fill).mock.lastCall.slice(0, 2)).toEqual(['[name="q"]', text]);
  });
  await fc.assert(property, SEEDED);
});

// At this length, anything quadratic takes many minutes, and so runs into the test's timeout.
test.each([' ', '= ', '${', '“', '[', ' >> a="', '://a:', '1', ',', 'a\n', '#\n'])(
  'half a million characters of %j do not hang the parser',
  (piece) => {
    const long = piece.repeat(500_000 / piece.length);
    const starts = ['# ', '', 'Password:', 'assertText=', 'wait:', 'screenshot=', 'frame=,'];
    const flow = parse(starts.map((start) => `${start}x${long}x`).join('\n'));
    expect(flow.errors).not.toEqual([]);
  },
);
