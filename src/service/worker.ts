import { AuditCrash, runAudit } from '../audit/run-audit';
import { describeShortfalls } from '../audit/scores';
import { maskUrl } from '../http/credentials';
import { confiningFlags } from './allowed-hosts';
import type { Job, JobStore, Reports } from './store';

const MAX_TRIES = 3;
const REMOVAL_CHECK_INTERVAL = 1_000;

export interface WorkerOptions {
  timeout?: number;
  /** Aborts when the service stops. A job under way then stays in the queue. */
  stopping: AbortSignal;
  log: (message: string) => void;
}

/** Performs the store's jobs from now on. */
export function startWorker(store: JobStore, options: WorkerOptions): void {
  store.consume(async (id) => {
    // A job can be handed out again after it has ended, if its worker died just then.
    for (let job = await store.get(id); job && isUnfinished(job); job = await store.get(id)) {
      options.stopping.throwIfAborted();
      await tryOnce(store, job, options).catch((error: Error) => {
        options.log(`Warning: ${id} stays in the queue: ${error.message}`);
        throw error;
      });
    }
  });
}

function isUnfinished({ status }: Job): boolean {
  return status === 'queued' || status === 'running';
}

async function tryOnce(store: JobStore, queued: Job, options: WorkerOptions): Promise<void> {
  const { stopping, timeout, log } = options;
  const record = async (job: Job, reports?: Reports): Promise<void> => {
    await store.update(job, reports);
    log(`${job.status}: ${maskUrl(job.url)} (${job.id})`);
  };
  if (queued.tries >= MAX_TRIES) {
    const cause = queued.error ?? 'The service was killed during the audit.';
    const error = `${cause} It was tried ${MAX_TRIES} times.`;
    return record({ ...queued, status: 'failed', error });
  }

  const job: Job = { ...queued, status: 'running', tries: queued.tries + 1, error: undefined };
  const { signal, stopWatching } = watchForCancellation(store, job.id, stopping);
  let hasStarted = false;
  const outcome = await runAudit({
    url: job.url,
    options: job.options,
    timeout,
    signal,
    chromeFlags: job.allowedHosts && confiningFlags(job.allowedHosts),
    onStart: async () => {
      await record(job);
      hasStarted = true;
    },
  }).catch((error: Error) => error);
  stopWatching();

  if (!(outcome instanceof Error)) {
    const { scores, html, report, lhr } = outcome;
    const error = describeShortfalls(lhr, job.options.thresholds).join('\n') || undefined;
    const reports = job.options.output === 'json' ? { html, json: report } : { html };
    return record({ ...job, status: error ? 'failed' : 'done', scores, error }, reports);
  }
  if (signal.aborted) return store.update({ ...queued, status: 'queued' });
  // The store or this machine failed, not the page. The queue will hand the job out again.
  if (!hasStarted) throw outcome;
  if (outcome instanceof AuditCrash) return store.update({ ...job, error: outcome.message });
  return record({ ...job, status: 'failed', error: outcome.message });
}

/** The signal aborts when the service stops, or the job is deleted, which any process can do. */
function watchForCancellation(
  store: JobStore,
  id: string,
  stopping: AbortSignal,
): { signal: AbortSignal; stopWatching: () => void } {
  const cancellation = new AbortController();
  const cancel = (): void => cancellation.abort();
  const cancelIfRemoved = async (): Promise<void> => {
    if (!(await store.get(id))) cancel();
  };
  // A store that is away is no reason to give up the audit.
  const timer = setInterval(() => void cancelIfRemoved().catch(() => {}), REMOVAL_CHECK_INTERVAL);
  stopping.addEventListener('abort', cancel);
  const stopWatching = (): void => {
    clearInterval(timer);
    stopping.removeEventListener('abort', cancel);
  };
  return { signal: cancellation.signal, stopWatching };
}
