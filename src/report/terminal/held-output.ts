import { stripVTControlCharacters } from 'node:util';
import type { TestResult } from '../../engine/results';
import type { Colors } from './style';

/** What a test printed while others ran beside it, as whole lines. */
export function heldOutput(test: TestResult, { dim, isColorSupported, reset }: Colors): string {
  const printed = [...test.earlierAttempts, test].flatMap(({ output }) =>
    output ? output.replace(/\r?\n$/, '').split(/\r?\n/) : [],
  );
  // A colour that a test leaves switched on must not spill into the lines that follow.
  const contain = isColorSupported ? reset : stripVTControlCharacters;
  return printed.map((line) => `    ${dim('│')} ${contain(line)}\n`).join('');
}
