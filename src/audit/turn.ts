import { closeSync, constants, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { oneAtATime } from '../support/one-at-a-time';
import { sleep } from '../support/timers';

const NAME = 'cstesting-audit-turn';
const POLL_INTERVAL = 200;
/** BSD's flag for a lock that comes with opening a file. Node does not name it. */
const O_EXLOCK = 0x20;
/** Node versions differ in how they pad a shorter name. */
const SOCKET_NAME_LENGTH = 108;

const inOrder = oneAtATime();

/**
 * Runs `work` when no other audit is running on this machine. Each kind of lock is one that the
 * system releases when its holder dies, so a killed audit never blocks the next.
 */
export function inTurn<Value>(signal: AbortSignal, work: () => Promise<Value>): Promise<Value> {
  return inOrder(async () => {
    signal.throwIfAborted();
    let release = await tryLock();
    while (!release) {
      await sleep(POLL_INTERVAL, undefined, { signal });
      release = await tryLock();
    }
    return work().finally(release);
  });
}

async function tryLock(): Promise<(() => void) | undefined> {
  try {
    if (process.platform === 'linux')
      return await listenOn(`\0${NAME}`.padEnd(SOCKET_NAME_LENGTH, '-'));
    if (process.platform === 'win32') return await listenOn(`\\\\.\\pipe\\${NAME}`);
    const flags = constants.O_RDONLY | constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK;
    const descriptor = openSync(`/tmp/${NAME}`, flags, 0o644);
    return () => closeSync(descriptor);
  } catch (error) {
    if (/^(EADDRINUSE|EAGAIN)$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

function listenOn(address: string): Promise<() => void> {
  const server = createServer((socket) => socket.destroy());
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(address, () => resolve(() => void server.close()));
  });
}
