import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import path from 'node:path';

let prefix: string | undefined;

/** Makes a temporary folder whose name tells which process owns it. */
export function createProfile(): string {
  const folder = temporaryPath();
  mkdirSync(folder, { mode: 0o700 });
  return folder;
}

/** A name for such a folder. */
export function temporaryPath(): string {
  if (prefix === undefined) {
    prefix = `cstesting-${machineId()}-`;
    sweepAbandoned(prefix);
  }
  return path.join(tmpdir(), `${prefix}${process.pid}-${randomBytes(4).toString('hex')}`);
}

/** Never throws: Windows can hold a lock for a while, and the next run sweeps what is left. */
export function removeProfile(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5, retryDelay: 50 });
  } catch {
    // Left to the sweep.
  }
}

/** Removes the profiles of runs that were killed. */
function sweepAbandoned(prefix: string): void {
  for (const name of readdirSync(tmpdir())) {
    const owner = name.startsWith(prefix) && /^(\d+)-\w{8}$/.exec(name.slice(prefix.length));
    if (owner && !isRunning(Number(owner[1]))) removeProfile(path.join(tmpdir(), name));
  }
}

/** Containers can share a temporary folder, but not their process ids. */
function machineId(): string {
  let namespace = '';
  try {
    namespace = readlinkSync('/proc/self/ns/pid');
  } catch {
    // Only Linux has them.
  }
  return createHash('sha256')
    .update(hostname() + namespace)
    .digest('hex')
    .slice(0, 6);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
