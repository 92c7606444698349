import path from 'node:path';
import { readSource } from './compile';
import { CODE_FILE } from './discover';
import { isDependency } from './module-format';
import { resolveImport } from './resolve';

const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const DATA_FILE = /\bfile\s*:\s*['"]([^'"\n]+)['"]/g;

/** A file, the project's files that it imports, directly or not, and their data providers' files. */
export function filesBehind(file: string): Set<string> {
  const found = new Set([file]);
  // A Set visits what is added to it while it is being walked.
  for (const current of found) {
    for (const used of filesNamedIn(current)) found.add(used);
  }
  return found;
}

/** From the text alone, so that it also works on a file with a syntax error. */
function filesNamedIn(file: string): string[] {
  if (!CODE_FILE.test(file) || isDependency(file)) return [];
  try {
    const source = readSource(file);
    const namesAfter = (pattern: RegExp): string[] =>
      Array.from(source.matchAll(pattern), ([, name = '']) => name);
    const imported = namesAfter(IMPORT).filter((name) => !name.startsWith('cstesting'));
    return [
      ...imported.flatMap((name) => resolveImport(name, file) ?? []),
      ...namesAfter(DATA_FILE).map((name) => path.resolve(path.dirname(file), name)),
    ];
  } catch {
    // It is being saved, or has been deleted.
    return [];
  }
}
