import { register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isError } from '../engine/errors';
import { locate, userFrames } from '../engine/source';
import { choice } from './choice';
import { compile } from './compile';
import { formatOf } from './module-format';
import { hookCompiling, hookResolving } from './require-hooks';

let hasRequireHooks = false;
let hasImportHooks = false;

/** Loads a JavaScript or TypeScript file of the user's, and resolves to its exports. */
export async function loadFile(file: string): Promise<unknown> {
  hookRequire();
  try {
    if (formatOf(file) === 'commonjs') return require(file) as unknown;
    hookImport();
    return (await import(pathToFileURL(file).href)) as unknown;
  } catch (error) {
    throw explain(error, file);
  }
}

function hookRequire(): void {
  if (hasRequireHooks) return;
  hasRequireHooks = true;
  process.setSourceMapsEnabled(true);
  hookResolving();
  hookCompiling(hookImport);
}

/** Only when needed: it starts a thread. */
function hookImport(): void {
  if (hasImportHooks) return;
  hasImportHooks = true;
  register(pathToFileURL(path.join(__dirname, 'import-hooks.js')), { data: choice });
}

/** Node's own loading errors list our files, and keep the place out of the stack. */
function explain(error: unknown, file: string): unknown {
  if (!isError(error)) return error;
  error.message = error.message.replace(/\nRequire stack:[^]*/, '');
  if (error.name !== 'SyntaxError') return error;
  const [, place, line, caret] = /^(.+):(\d+)\n.*\n(\s*)\^/.exec(error.stack ?? '') ?? [];
  if (place && path.isAbsolute(place)) {
    return locate(error, { file: place, line: Number(line), column: (caret?.length ?? 0) + 1 });
  }
  if (userFrames(error.stack).length > 0) return error;
  try {
    compile(file, formatOf(file));
    return error;
  } catch (located) {
    return located;
  }
}
