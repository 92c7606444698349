import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Environment, FileSystemLoader } from 'nunjucks';
import { formatOf } from '../loader/module-format';
import { EXIT } from '../run/exit-code';
import { packagePath } from '../support/package-root';
import { UsageError } from '../support/usage-error';

const FILES = ['pages/HomePage.js', 'tests/home.test.js', 'tests/HomeTest.ts', 'tests/home.conf'];

/** Writes one test of each kind. It asks nothing and overwrites nothing. */
export function initCommand(): number {
  const templates = new Environment(new FileSystemLoader(packagePath('templates', 'init')), {
    autoescape: true,
  });
  for (const file of FILES) {
    const content = templates.render(`${file}.njk`, {
      isModule: formatOf(path.resolve(file)) === 'module',
    });
    console.log(
      create(file, content) ? `Created ${file}` : `Kept    ${file}, which exists already`,
    );
  }
  console.log('\nRun them all:  npx cstesting run tests');
  return EXIT.passed;
}

function create(file: string, content: string): boolean {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: 'wx' });
    return true;
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') return false;
    throw new UsageError(`${file} cannot be written: ${message}`);
  }
}
