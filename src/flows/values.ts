// The small values that steps take. Each reader throws a Mistake for a text that is none.
import { parseChord } from '../browser/key-layout';
import { parseThresholds, type AuditScores } from '../audit/options';
import { Mistake } from './model';
import { unquoted } from './typography';

const MAX_QUOTED_LENGTH = 60;
const DURATION = /^(\d+|\d*[.,]\d+)\s*(?:(ms|milliseconds?)|(s|secs?|seconds?))?$/i;
/** A bare number below this is in seconds, and from it on in milliseconds. */
const SECONDS_BELOW = 100;
const PICTURE_NAME = /\.(?:png|jpe?g)$/i;
const AFTER_PICTURE_NAME = /\.(?:png|jpe?g)([\s,;].*)/i;

/** A piece of a line, for a message. */
export function quoted(text: string): string {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, ' ')}"`;
}

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new Mistake(`${quoted(text)} is not a whole number.`);
}

/** In milliseconds. */
export function duration(text: string): number {
  const [, digits, milliseconds, seconds] = DURATION.exec(text) ?? [];
  if (digits === undefined) throw new Mistake(`${quoted(text)} is not a length of time.`);
  const amount = Number(digits.replace(',', '.'));
  const isInSeconds = seconds !== undefined || (!milliseconds && amount < SECONDS_BELOW);
  // Nobody means a fraction of a millisecond by 120,000.
  if (!isInSeconds && /[.,]\d{3}$/.test(digits)) {
    throw new Mistake(`${quoted(text)} can be read in two ways. Leave out the separator.`);
  }
  return Math.round(isInSeconds ? amount * 1000 : amount);
}

export function trueOrFalse(text: string): boolean {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  throw new Mistake(`${quoted(text)} is neither true nor false.`);
}

export function keyName(text: string): string {
  try {
    parseChord(text);
  } catch (error) {
    const { message } = error as Error;
    throw new Mistake(message.replace(' For a text, use typeKeys().', ''));
  }
  return text;
}

/** Windows' "Copy as path" adds quotes, and a flow written there should run elsewhere too. */
export function filePath(text: string): string {
  const bare = unquoted(text);
  if (bare === '') throw new Mistake("The file's name is missing.");
  return process.platform === 'win32' ? bare : bare.replaceAll('\\', '/');
}

/** A misspelt option would otherwise become a part of the name. */
export function picturePath(text: string): string {
  const file = filePath(text);
  const rest = AFTER_PICTURE_NAME.exec(file)?.[1];
  if (rest === undefined || PICTURE_NAME.test(file)) return file;
  throw new Mistake(
    `Only fullPage and element= can follow the file's name, not ${quoted(rest.trim())}.`,
  );
}

export function address(text: string): string {
  const bare = unquoted(text);
  if (bare === '') throw new Mistake('The address is missing.');
  refuseNote(bare);
  return bare;
}

/** For a part of a line in which a # between spaces can mean nothing else. */
export function refuseNote(text: string): void {
  if (!/\s#\s/.test(text)) return;
  throw new Mistake('A note cannot follow a step. Move it above the name of its case.');
}

export function auditThresholds(text: string): AuditScores {
  try {
    return parseThresholds(text);
  } catch (error) {
    throw new Mistake((error as Error).message);
  }
}
