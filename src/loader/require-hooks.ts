import Module from 'node:module';
import { packagePath } from '../support/package-root';
import { compile, readSource } from './compile';
import { formatOf, isDependency } from './module-format';
import { resolveImport } from './resolve';

interface LoadingModule {
  filename?: string;
  _compile(code: string, file: string, format?: string): void;
}

type Extension = (module: LoadingModule, file: string) => void;

/** Node 20 has no public way to hook `require`. Every tool of this kind uses these two. */
interface ModuleInternals {
  _extensions: Record<string, Extension>;
  _resolveFilename: (
    request: string,
    parent: LoadingModule | undefined,
    ...rest: unknown[]
  ) => string;
}

const internals = Module as unknown as ModuleInternals;
const MODULE_SYNTAX = /^\s*(import\s*[\w{*"']|export\s+[\w{*])/m;

export function hookResolving(): void {
  const resolveByNode = internals._resolveFilename;
  internals._resolveFilename = function (request, parent, ...rest) {
    const resolved = resolveImport(request, parent?.filename ?? undefined);
    return resolveByNode.call(this, resolved ?? request, parent, ...rest);
  };
}

/** `onDynamicImport` is called for code that may `import()` TypeScript later. */
export function hookCompiling(onDynamicImport: () => void): void {
  const loadCompiled: Extension = (module, file) => {
    const code = compile(file, 'commonjs');
    if (/\bimport\(/.test(code)) onDynamicImport();
    module._compile(code, file, 'commonjs');
  };
  for (const extension of ['.ts', '.tsx', '.cts', '.mts'])
    internals._extensions[extension] = loadCompiled;

  // Files written for Jest use `import` in CommonJS projects, and leave it to Babel.
  const loadByNode = internals._extensions['.js'] as Extension;
  internals._extensions['.js'] = (module, file) => {
    const isUsers = !isDependency(file) && !file.startsWith(packagePath('dist'));
    const needsCompiling =
      isUsers && formatOf(file) === 'commonjs' && MODULE_SYNTAX.test(readSource(file));
    (needsCompiling ? loadCompiled : loadByNode)(module, file);
  };
}
