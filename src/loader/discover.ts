import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { nearest } from '../support/nearest';
import { UsageError } from '../support/usage-error';
import { readSource } from './compile';
import { findJavaName } from './java-names';

export const CODE_FILE = /(?<!\.d)\.[cm]?[jt]s$|\.tsx$/;
const SKIPPED_FOLDERS = ['node_modules', 'dist'];
const NAMED_AS_TEST = /\.(test|spec)\.[cm]?[jt]s$/;
const NAMED_AS_CLASS = /Tests?\.[cm]?ts$/;
const NAMED_AS_IN_MAVEN = /^(Test.*|.*IT|.*TestCase)\.[cm]?ts$/;

export interface Search {
  /** Which of a folder's files to take. */
  inFolder(file: string): boolean;
  /** Which of a glob's matches to take. */
  inGlob(file: string): boolean;
  outputDir: string;
}

export function mentionsClassTests(file: string): boolean {
  const source = CODE_FILE.test(file) ? readSource(file) : '';
  // One that imports TestNG's @Test from us is taken too, so that it fails rather than vanishes.
  return /CSTest|BeforeSuite|AfterSuite/.test(source) || findJavaName(source)?.name === 'Test';
}

/** A class that Maven would run, but that is not named as ours are. */
export function isOverlookedClass(file: string): boolean {
  return NAMED_AS_IN_MAVEN.test(path.basename(file)) && /@CSTest\b/.test(readSource(file));
}

export function isFlowFile(file: string): boolean {
  return /\.(conf|config)$/i.test(file);
}

export function isTestFile(file: string): boolean {
  return NAMED_AS_TEST.test(file) || (NAMED_AS_CLASS.test(file) && mentionsClassTests(file));
}

/** The files that a path or glob names: absolute, and in the same order on every machine. */
export function findFiles(given: string, search: Search): string[] {
  const target = path.resolve(given);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (stats?.isFile()) return [realpathSync(target)];
  if (stats) return sorted(filesUnder(target, search).filter((file) => search.inFolder(file)));
  if (!/[*?[{(]/.test(given)) throw new UsageError(describeMissing(given));
  const pattern = process.platform === 'win32' ? given.replaceAll('\\', '/') : given;
  const files = glob(pattern, process.cwd(), search).filter((file) => search.inGlob(file));
  if (files.length === 0) throw new UsageError(`No test file matches "${given}".`);
  return sorted(files);
}

/** Most runs name a folder or nothing, and walking it is quicker than loading fast-glob. */
function filesUnder(folder: string, search: Search): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    const child = path.join(folder, entry.name);
    if (entry.name.startsWith('.')) return [];
    // A link to a folder is not followed, since it could lead in a circle.
    const target = entry.isSymbolicLink() ? statSync(child, { throwIfNoEntry: false }) : entry;
    if (!entry.isDirectory()) return target?.isFile() ? [child] : [];
    return SKIPPED_FOLDERS.includes(entry.name) || child === search.outputDir
      ? []
      : filesUnder(child, search);
  });
}

export function glob(
  pattern: string,
  cwd: string,
  { outputDir }: Pick<Search, 'outputDir'>,
): string[] {
  const fastGlob = require('fast-glob') as typeof import('fast-glob');
  const skipped = SKIPPED_FOLDERS.filter((name) => !pattern.split('/').includes(name));
  const files = fastGlob.sync(pattern, {
    cwd,
    absolute: true,
    ignore: skipped.map((name) => `**/${name}/**`),
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  // The output folder may be the project itself, or hold the folder that was asked for.
  const skipsOutput = !(cwd + path.sep).startsWith(outputDir + path.sep);
  return files
    .map((file) => path.resolve(file))
    .filter((file) => !(skipsOutput && file.startsWith(outputDir + path.sep)));
}

/** Without repeats. Node reports files by their real paths, so those are what is compared. */
export function sorted(files: string[]): string[] {
  const key = (file: string): string => file.replaceAll(path.sep, '/');
  const unique = new Set(files.map((file) => realpathSync(file)));
  return [...unique].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

export function describeMissing(given: string): string {
  const folder = path.dirname(given);
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const match = nearest(path.basename(given), isFolder ? readdirSync(folder) : []);
  const advice = match
    ? `Did you mean "${path.join(folder, match)}"?`
    : `It was looked for in ${process.cwd()}.`;
  return `There is no file or folder "${given}". ${advice}`;
}
