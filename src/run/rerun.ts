import type { TestResult } from '../engine/results';
import { MASK } from '../engine/secrets';
import { escapeRegExp } from '../support/escape-regexp';

/** The command line that runs one test again. */
export function rerunCommand({ id, file, name, suite, title }: TestResult): string | undefined {
  if (!file) return undefined;
  const isMethod = name !== undefined && id.startsWith(`${file}#`);
  // A hook's or a load failure's entry is no test that a title could choose.
  const isWholeFile =
    id.startsWith(`${file}#`) || /^(before|after)All\b/.test(title) || title.includes(MASK);
  const byTitle = isWholeFile ? [] : ['--grep', grepFor(`${suite} ${title}`)];
  const args = isMethod
    ? ['--class', `${id.slice(0, id.lastIndexOf(`.${name}`))}.${name}`]
    : [file, ...byTitle];
  return ['npx cstesting', ...args.map(quoteForShell)].join(' ');
}

/** A line break cannot be pasted into every shell, so a title with one becomes a pattern. */
function grepFor(fullTitle: string): string {
  const text = fullTitle.replaceAll(' › ', ' ').trim();
  if (!/\p{Cc}/u.test(text)) return text;
  const inHex = (character: string): string =>
    `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return escapeRegExp(text).replace(/\p{Cc}/gu, inHex);
}

function quoteForShell(word: string): string {
  if (/^[\w./-][\w./#:=-]*$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '""')}"`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
