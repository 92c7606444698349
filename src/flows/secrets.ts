import { currentScope } from '../engine/scope';
import { MASK, MIN_SECRET_LENGTH } from '../engine/secrets';
import { escapeRegExp } from '../support/escape-regexp';
import { VALUE_MARKER } from './locator-text';

const PASSWORD_WORD = /pass(?:word|wort|wd|code|phrase)|\b(?:pass|pwd?|pin)\b/i;
const ONLY_A_PLACEHOLDER = /^\$\{[^{}]*\}$/;
const PASSWORD_IN_URL = /(:\/\/[^/:@\s]*:)(?!\$\{)([^/@\s]+)@/;

/** The text after `=value:`, unless the line only says where to get it. */
function literalValueOf(line: string): string {
  const marker = VALUE_MARKER.exec(line);
  const value = marker ? line.slice(marker.index + marker[0].length).trim() : '';
  return ONLY_A_PLACEHOLDER.test(value) ? '' : value;
}

/** A guess from the wording, for lines that fail or never run. */
export function seemsToHoldPassword(line: string): boolean {
  const at = line.search(VALUE_MARKER);
  return at !== -1 && PASSWORD_WORD.test(line.slice(0, at));
}

export function hasPasswordInUrl(line: string): boolean {
  return PASSWORD_IN_URL.test(line);
}

export function maskLine(line: string, holdsPassword: boolean): string {
  const value = holdsPassword ? literalValueOf(line) : '';
  return value ? line.slice(0, -value.length) + MASK : line.replace(PASSWORD_IN_URL, `$1${MASK}@`);
}

/** Keeps a line's password out of the excerpts of the file that errors come with. */
export function hideInExcerpts(line: string): void {
  const value = literalValueOf(line) || PASSWORD_IN_URL.exec(line)?.[2];
  // A short one cannot be masked on its own, so its whole line goes.
  if (value) addToRun(value.length < MIN_SECRET_LENGTH ? line : value);
}

function addToRun(secret: string): void {
  currentScope()?.attempt.setup.secrets.add(secret);
}

/** Hands secrets to the run, and itself masks those that are too short for that. */
export class ShortSecrets {
  private readonly secrets = new Set<string>();

  add(secret: string): void {
    if (secret.length >= MIN_SECRET_LENGTH) addToRun(secret);
    else if (secret.trim() !== '') this.secrets.add(secret);
  }

  /** Only where one stands alone: masking inside words would give it away. */
  mask(text: string): string {
    let masked = text;
    for (const secret of this.secrets) {
      const literal = escapeRegExp(secret);
      const alone = new RegExp(`(?<![\\p{L}\\p{N}])${literal}(?![\\p{L}\\p{N}])`, 'gu');
      masked = masked.replace(alone, MASK);
    }
    return masked;
  }
}
