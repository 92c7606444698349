import type { ParseError } from 'jsonc-parser';
import { lineAt } from './decode-text';

/** Reads JSON as people edit it, with comments and trailing commas. An error gives its line. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The forgiving parser is loaded only when it is needed.
  }
  const { parse, printParseErrorCode } = require('jsonc-parser') as typeof import('jsonc-parser');
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const line = lineAt(text, first.offset);
  const problem = printParseErrorCode(first.error)
    .replace(/(?<=.)[A-Z]/g, ' $&')
    .toLowerCase();
  const found = text.slice(first.offset, first.offset + Math.min(first.length, 40));
  const advice = /^['“”‘’]/.test(found) ? ' JSON needs straight double quotes: ".' : '';
  throw new Error(
    `it is not valid JSON: ${problem} in line ${line}${found && `, at ${found}`}.${advice}`,
  );
}
