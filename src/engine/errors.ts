import { readFileSync } from 'node:fs';
import { inspect, stripVTControlCharacters, types } from 'node:util';
import type { TestError } from './results';
import { shorten } from './shorten';
import { displayPath, userFrames, type UserFrame } from './source';

const MAX_MESSAGE_LENGTH = 20_000;
const MAX_CAUSES = 5;
const MAX_FRAME_LINE_LENGTH = 200;

/** The text of files that may not be in UTF-8, by path, for code frames. */
export const decodedSources = new Map<string, string>();

export class TimeoutError extends Error {
  override name = 'TimeoutError';
}

/** A test called process.exit. That is never the failure which a test may be expected to have. */
export class ExitRefused extends Error {}

/** Thrown to end a test as skipped. */
export class SkipSignal extends Error {
  override name = 'SkipSignal';
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

/** Turns anything that can be thrown into plain data. */
export function describeError(thrown: unknown): TestError {
  if (!isError(thrown)) {
    const message = `Something that is not an Error was thrown: ${inspect(thrown, { depth: 3 })}`;
    return { name: 'Error', message: shorten(message, MAX_MESSAGE_LENGTH) };
  }
  const described: TestError = {
    name: String(thrown.name),
    message: shorten(stripVTControlCharacters(messageWithCauses(thrown)), MAX_MESSAGE_LENGTH),
  };
  const frames = userFrames(typeof thrown.stack === 'string' ? thrown.stack : '');
  const [top] = frames;
  if (!top) return described;
  return {
    ...described,
    stack: frames.map((frame) => frame.text).join('\n'),
    location: { file: displayPath(top.file), line: top.line, column: top.column },
    codeFrame: codeFrame(top),
  };
}

function messageWithCauses(error: Error): string {
  const lines = [String(error.message)];
  let cause = error.cause;
  while (cause !== undefined && lines.length <= MAX_CAUSES) {
    lines.push(`Caused by: ${isError(cause) ? String(cause) : inspect(cause)}`);
    cause = isError(cause) ? cause.cause : undefined;
  }
  if (error instanceof AggregateError && Array.isArray(error.errors)) {
    const parts: unknown[] = error.errors.slice(0, MAX_CAUSES);
    lines.push(...parts.map((part) => `- ${isError(part) ? String(part) : inspect(part)}`));
  }
  return lines.join('\n');
}

function codeFrame({ file, line, column }: UserFrame): string | undefined {
  let source: string;
  try {
    source = decodedSources.get(file) ?? readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
  // Not UTF-8: the lines would be garbled.
  if (source.includes('\0')) return undefined;
  const { codeFrameColumns } = require('@babel/code-frame') as typeof import('@babel/code-frame');
  const frame = codeFrameColumns(source, { start: { line, column } }, { linesBelow: 2 });
  return frame
    .split('\n')
    .map((text) =>
      text.length > MAX_FRAME_LINE_LENGTH ? `${text.slice(0, MAX_FRAME_LINE_LENGTH)}…` : text,
    )
    .join('\n');
}
