import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** A reader sees the old file or the new one, never a part of either. */
export function replaceFile(file: string, content: string | Uint8Array, mode?: number): void {
  const folder = path.dirname(file);
  mkdirSync(folder, { recursive: true });
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const draft = path.join(folder, `.${path.basename(file)}.${unique}.tmp`);
  // 'wx' refuses a file that exists, so the one we may remove below is certainly ours.
  const descriptor = openSync(draft, 'wx', mode);
  try {
    try {
      writeFileSync(descriptor, content);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
