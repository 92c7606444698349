import type { RunResult, SourceLocation, TestDescription, TestError } from '../engine/results';

/** templates/report/dom.js has the same rule, for rows that are drawn in the browser. */
export function formatDuration(milliseconds: number): string {
  const rounded = Math.round(milliseconds);
  if (rounded < 1000) return `${rounded}ms`;
  if (rounded < 59_950) return `${(rounded / 1000).toFixed(1)}s`;
  const seconds = Math.round(rounded / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes}m ${seconds % 60}s`;
  return `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Scripts look for this line, so its form is fixed. */
export function totalsLine({ passed, failed, skipped, total }: RunResult): string {
  return `Passed: ${passed}  Failed: ${failed}  Skipped: ${skipped}  Total: ${total}`;
}

/** The file and the suite. A test outside any suite may have its file as its suite. */
export function placeOf({ file, suite }: TestDescription): string {
  return file && suite && suite !== file ? `${file} › ${suite}` : file || suite;
}

export function fullTitle(test: TestDescription): string {
  const place = placeOf(test);
  return place ? `${place} › ${test.title}` : test.title;
}

export function formatLocation({ file, line, column }: SourceLocation): string {
  return `${file}:${line}:${column}`;
}

/** The message, led by the error's name where that says something. */
export function errorText({ name, message }: TestError): string {
  // Summaries show only the first line, so it must not be an empty one.
  const text = message.replace(/^\s*\n/, '');
  if (!text) return name;
  return name && name !== 'Error' ? `${name}: ${text}` : text;
}

/** The message, the source and the stack, as plain text. */
export function errorInFull(error: TestError): string {
  return [errorText(error).trimEnd(), error.codeFrame, error.stack].filter(Boolean).join('\n\n');
}
