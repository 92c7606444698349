import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';
import type { WatchdogData } from './watchdog';

const CHECK_INTERVAL = 500;
const SILENCE = 1_000;

const { heartbeat, probe } = workerData as WatchdogData;

setInterval(() => {
  if (Date.now() - Number(Atomics.load(heartbeat, 0)) < SILENCE) return;
  const session = new Session();
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression: probe }, () => session.disconnect());
}, CHECK_INTERVAL);
