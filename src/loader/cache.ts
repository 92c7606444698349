import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { threadId } from 'node:worker_threads';

const dependencies = path.resolve('node_modules');
/** In the project, not in the temporary folder, where other users could put code for us to run. */
const folder = existsSync(dependencies)
  ? path.join(dependencies, '.cache', 'cstesting')
  : undefined;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/**
 * What `produce` gave when `input` was last the same. Starting esbuild takes longer than most
 * runs' compiling. Each `name` has one entry, so the cache does not grow with edits.
 */
export function cached(name: string, input: string, produce: () => string): string {
  if (!folder) return produce();
  const file = path.join(folder, digest(name));
  const header = `${digest(input)}\n`;
  try {
    const entry = readFileSync(file, 'utf8');
    if (entry.startsWith(header)) return entry.slice(header.length);
  } catch {
    // There is none yet.
  }
  const output = produce();
  try {
    const draft = `${file}.${process.pid}-${threadId}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, header + output);
    renameSync(draft, file);
  } catch {
    // A read-only project is only slower.
  }
  return output;
}
