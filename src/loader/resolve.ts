import { realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { packagePath } from '../support/package-root';
import { isDependency, isTypeScript } from './module-format';
import { projectOf } from './tsconfig';

/** Tests get the copy of CSTesting that runs them, whichever they have installed, or none. */
const OWN_MODULES = new Map([
  ['cstesting', packagePath('dist', 'index.js')],
  ['cstesting/globals', packagePath('dist', 'globals.js')],
]);

const SOURCE_EXTENSIONS = ['.ts', '.tsx'];
const OTHER_EXTENSIONS = ['.js', '.json', '.mts', '.cts', '.mjs', '.cjs'];

/** Resolves an import as TypeScript would. Undefined leaves it to Node. */
export function resolveImport(specifier: string, importer: string | undefined): string | undefined {
  const own = OWN_MODULES.get(specifier);
  if (own) return own;
  if (!importer || isDependency(importer) || importer.startsWith(packagePath('dist')))
    return undefined;
  const isPath = /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier);
  if (!isPath && (specifier.includes(':') || isBuiltin(specifier))) return undefined;
  const bases = isPath
    ? [path.resolve(path.dirname(importer), specifier)]
    : projectOf(importer).candidatesFor(specifier);
  const file = bases.flatMap((base) => candidates(base, isTypeScript(importer))).find(isFile);
  return file && realpathSync(file);
}

/** From TypeScript, a source wins over an old compiled copy beside it. */
function candidates(base: string, prefersSource: boolean): string[] {
  const asSource = base.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
  const extensions = prefersSource
    ? [...SOURCE_EXTENSIONS, ...OTHER_EXTENSIONS]
    : [...OTHER_EXTENSIONS, ...SOURCE_EXTENSIONS];
  const hasOwnMain = isFile(path.join(base, 'package.json'));
  return [
    ...(prefersSource ? [asSource, base] : [base, asSource]),
    ...extensions.map((extension) => base + extension),
    ...(hasOwnMain ? [] : extensions.map((extension) => path.join(base, `index${extension}`))),
  ];
}

function isFile(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
