import type { TestResult } from '../engine/results';
import { MASK } from '../engine/secrets';

/** The command line that runs one test again. */
export function rerunCommand({ id, file, name, suite, title }: TestResult): string | undefined {
  if (!file) return undefined;
  const isMethod = name !== undefined && id.startsWith(`${file}#`);
  // A hook's or a load failure's entry is no test that a title could choose.
  const isWholeFile =
    id.startsWith(`${file}#`) || /^(before|after)All\b/.test(title) || title.includes(MASK);
  const byTitle = isWholeFile
    ? []
    : ['--grep', [suite, title].join(' ').replaceAll(' › ', ' ').trim()];
  const args = isMethod
    ? ['--class', `${id.slice(0, id.lastIndexOf(`.${name}`))}.${name}`]
    : [file, ...byTitle];
  return ['npx cstesting', ...args.map(quoteForShell)].join(' ');
}

function quoteForShell(word: string): string {
  if (/^[\w./-][\w./#:=-]*$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '""')}"`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
