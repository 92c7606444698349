import { stripVTControlCharacters } from 'node:util';

/** Unicode has a picture for each of the first 32 control characters, from here on. */
const FIRST_CONTROL_PICTURE = 0x2400;
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** Users' text without colours, and with a visible sign for what XML or a screen cannot take. */
export function printable(text: string): string {
  return stripVTControlCharacters(text).replace(/\r\n?/g, '\n').replace(UNPRINTABLE, signFor);
}

function signFor(character: string): string {
  const code = character.charCodeAt(0);
  return code < 32 ? String.fromCharCode(FIRST_CONTROL_PICTURE + code) : '\uFFFD';
}
