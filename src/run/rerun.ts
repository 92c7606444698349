import type { TestResult } from '../engine/results';

/** The command line that runs one test again. */
export function rerunCommand({ id, file, name }: TestResult): string | undefined {
  if (!file) return undefined;
  const isMethod = name !== undefined && id.startsWith(`${file}#`);
  const args = isMethod ? ['--class', id.replace(/[[ ][^#]*$/, '')] : [file];
  return ['npx cstesting', ...args.map(quoteForShell)].join(' ');
}

function quoteForShell(word: string): string {
  if (/^[\w./-][\w./#:=-]*$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '""')}"`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
