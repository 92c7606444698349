import { existsSync } from 'node:fs';
import { displayPath } from '../engine/source';
import { UsageError } from '../support/usage-error';
import { CODE_FILE, findFiles, glob, mentionsClassTests, sorted } from './discover';

const DOTTED_NAME = /^[\p{L}_$][\p{L}\d_$]*(\.[\p{L}_$][\p{L}\d_$]*)*$/u;
const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'];

/** What one `--class` names. */
export interface ClassPath {
  given: string;
  files: string[];
  className?: string;
  method?: string;
}

/** Reads a file, folder, glob or dotted name, with any `#Class` or `#Class.method` after it. */
export function readClassPath(given: string, outputDir: string): ClassPath {
  const [, place = given, member] = existsSync(given)
    ? []
    : (/^(.*)#([^#/\\]+)$/.exec(given) ?? []);
  const [className, ...method] = member?.split('.') ?? [];
  const search = { inFolder: mentionsClassTests, inGlob: mentionsClassTests, outputDir };
  const withExtension = EXTENSIONS.map((extension) => `${place}.${extension}`).find(existsSync);
  const target = existsSync(place) ? place : (withExtension ?? place);
  const isDotted = !existsSync(target) && DOTTED_NAME.test(target) && !CODE_FILE.test(target);
  const files = isDotted ? findDotted(target, outputDir) : findFiles(target, search);
  return { given, files, className, method: method.join('.') || undefined };
}

function findDotted(name: string, outputDir: string): string[] {
  const stem = name.replaceAll('.', '/');
  const found = glob(`**/${stem}.{${EXTENSIONS.join()}}`, process.cwd(), { outputDir });
  const sources = found.filter((file) => file.endsWith('ts'));
  const files = sorted(sources.length > 0 ? sources : found);
  if (files.length === 1) return files;
  if (files.length === 0) {
    throw new UsageError(`There is no class "${name}": no ${stem}.ts is under ${process.cwd()}.`);
  }
  const listed = files.map((file) => `\n  ${displayPath(file)}`).join('');
  throw new UsageError(`"${name}" could be any of these. Give its path:${listed}`);
}
