import { createRequire } from 'node:module';
import path from 'node:path';
import type { Service, TSError } from 'ts-node';
import { locate } from '../engine/source';
import type { ModuleFormat } from './module-format';
import { projectOf } from './tsconfig';

/** Complaints about settings that ts-node itself chooses, and that say nothing of the user's code. */
const IGNORED_DIAGNOSTICS = [5011, 5095, 5101, 5107, 5109, 5110];

const services = new Map<string, Service>();

/** Why the project around `file` cannot use ts-node, if it cannot. */
export function whyNoTsNode(file: string): string | undefined {
  const load = createRequire(file);
  const versionOf = (name: string): string | undefined => {
    try {
      return (load(`${name}/package.json`) as { version: string }).version;
    } catch {
      return undefined;
    }
  };
  const typescript = versionOf('typescript');
  if (typescript && parseInt(typescript) >= 7) {
    return `ts-node does not work with this project's TypeScript ${typescript}. Install typescript@6`;
  }
  if (typescript && versionOf('ts-node')) return undefined;
  return 'ts-node and TypeScript are not both installed. Run: npm install --save-dev ts-node typescript@6';
}

/** Checks the file's types, and compiles it with the project's own ts-node and TypeScript. */
export function compileWithTsNode(source: string, file: string, format: ModuleFormat): string {
  try {
    return serviceFor(file, format).compile(source, file);
  } catch (error) {
    throw asLocatedError(error);
  }
}

function serviceFor(file: string, format: ModuleFormat): Service {
  const { configPath, options } = projectOf(file);
  const key = `${format} ${configPath}`;
  let service = services.get(key);
  if (!service) {
    const { create } = createRequire(file)('ts-node') as typeof import('ts-node');
    // With Node16 and later, TypeScript chooses each file's format as Node does.
    const choosesFormat = /^node/i.test(options.module ?? '');
    const module = format === 'module' ? 'ESNext' : 'CommonJS';
    service = create({
      ...(configPath ? { project: configPath } : { skipProject: true }),
      cwd: path.dirname(configPath ?? file),
      files: true,
      pretty: false,
      ignoreDiagnostics: IGNORED_DIAGNOSTICS,
      compilerOptions: choosesFormat ? {} : { module, target: options.target ?? 'ES2022' },
    });
    services.set(key, service);
  }
  return service;
}

function asLocatedError(error: unknown): unknown {
  const { diagnosticText, diagnostics } = error as Partial<TSError>;
  if (diagnosticText === undefined) return error;
  const located = new TypeError(diagnosticText.trim());
  const { file, start = 0 } = diagnostics?.[0] ?? {};
  if (!file) return located;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return locate(located, { file: file.fileName, line: line + 1, column: character + 1 });
}
