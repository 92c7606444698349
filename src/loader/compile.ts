import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TransformFailure, TransformOptions } from 'esbuild';
import { decodedSources } from '../engine/errors';
import { locate } from '../engine/source';
import { decodeSource } from '../support/decode-source';
import { cached } from './cache';
import { usesTsNode } from './choice';
import { refuseJavaNames } from './java-names';
import { isTypeScript, type ModuleFormat } from './module-format';
import { compileWithTsNode } from './ts-node';
import { projectOf } from './tsconfig';

/** Compiles one file. With esbuild, types are not checked and the project's TypeScript is not used. */
export function compile(file: string, format: ModuleFormat): string {
  const source = readSource(file);
  refuseJavaNames(source, file);
  if (usesTsNode(file)) return compileWithTsNode(source, file, format);
  const options = optionsFor(file, format);
  const { version } = require('esbuild/package.json') as { version: string };
  return cached(`${format} ${file}`, JSON.stringify([version, options]) + source, () => {
    const { transformSync } = require('esbuild') as typeof import('esbuild');
    try {
      return transformSync(source, options).code;
    } catch (error) {
      throw asSyntaxError(error, file);
    }
  });
}

export function readSource(file: string): string {
  const bytes = readFileSync(file);
  const source = decodeSource(bytes);
  // UTF-16, which a code frame could not read from the file.
  if (bytes.includes(0)) decodedSources.set(file, source);
  return source;
}

function optionsFor(file: string, format: ModuleFormat): TransformOptions {
  const { experimentalDecorators, useDefineForClassFields, target, jsx, jsxImportSource } =
    projectOf(file).options;
  const compilerOptions = {
    experimentalDecorators,
    useDefineForClassFields,
    target,
    jsx,
    jsxImportSource,
  };
  const importMeta = { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) };
  const define = Object.entries(importMeta).map(([key, value]) => [
    `import.meta.${key}`,
    JSON.stringify(value),
  ]);
  return {
    loader: !isTypeScript(file) ? 'js' : file.endsWith('x') ? 'tsx' : 'ts',
    format: format === 'module' ? 'esm' : 'cjs',
    platform: 'node',
    target: `node${process.versions.node}`,
    // As a URL, so that `#` or `%` in a folder's name survives the source map.
    sourcefile: importMeta.url,
    sourcemap: 'inline',
    sourcesContent: false,
    // Lowering decorators renames classes, and their names are in ids and reports.
    keepNames: true,
    define: format === 'module' ? {} : (Object.fromEntries(define) as Record<string, string>),
    tsconfigRaw: JSON.stringify({ compilerOptions }),
  };
}

function asSyntaxError(error: unknown, file: string): unknown {
  const [first] = (error as Partial<TransformFailure>).errors ?? [];
  if (!first?.location) return error;
  const advice = /^Top-level await/.test(first.text)
    ? '. Move it into a hook, name the file .mts, or set "type": "module" in package.json.'
    : '';
  const { line, column } = first.location;
  return locate(new SyntaxError(first.text + advice), { file, line, column: column + 1 });
}
