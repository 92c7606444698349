import { readFileSync } from 'node:fs';
import path from 'node:path';

export type ModuleFormat = 'module' | 'commonjs';

const formatsByFolder = new Map<string, ModuleFormat>();

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

export function isDependency(file: string): boolean {
  return file.split(/[\\/]/).includes('node_modules');
}

/** As Node decides it: by the extension, then by the nearest package.json. */
export function formatOf(file: string): ModuleFormat {
  if (/\.m[jt]s$/.test(file)) return 'module';
  return /\.c[jt]s$/.test(file) ? 'commonjs' : formatIn(path.dirname(file));
}

function formatIn(folder: string): ModuleFormat {
  let format = formatsByFolder.get(folder);
  if (!format) {
    const parent = path.dirname(folder);
    format = declaredFormat(folder) ?? (parent === folder ? 'commonjs' : formatIn(parent));
    formatsByFolder.set(folder, format);
  }
  return format;
}

function declaredFormat(folder: string): ModuleFormat | undefined {
  try {
    const text = readFileSync(path.join(folder, 'package.json'), 'utf8');
    const { type } = JSON.parse(text.replace(/^\ufeff/, '')) as { type?: string };
    return type === 'module' ? 'module' : 'commonjs';
  } catch {
    return undefined;
  }
}
