import { AuditCrash, runAudit } from '../audit/run-audit';
import { describeShortfalls } from '../audit/scores';
import { maskUrl } from '../http/credentials';
import { confiningFlags } from './allowed-hosts';
import type { Job, JobStore } from './store';

const MAX_TRIES = 3;
const REMOVAL_CHECK_INTERVAL = 1_000;

export interface WorkerOptions {
  timeout?: number;
  /** Aborts when the service stops. A job under way then stays in the queue. */
  stopping: AbortSignal;
  log(message: string): void;
}

/** Performs the store's jobs from now on. */
export function startWorker(store: JobStore, options: WorkerOptions): void {
  store.consume(async (id) => {
    // A job can be handed out again after it has ended, if its worker died just then.
    for (let job = await store.get(id); job && isUnfinished(job); job = await store.get(id)) {
      options.stopping.throwIfAborted();
      await tryOnce(store, job, options);
    }
  });
}

function isUnfinished({ status }: Job): boolean {
  return status === 'queued' || status === 'running';
}

async function tryOnce(store: JobStore, queued: Job, options: WorkerOptions): Promise<void> {
  const { stopping, timeout } = options;
  const finish = async (job: Job, reports = {}): Promise<void> => {
    await store.update(job, reports);
    options.log(`${job.status}: ${maskUrl(job.url)} (${job.id})`);
  };
  if (queued.tries >= MAX_TRIES) {
    const cause = queued.error ?? 'The service was killed during the audit.';
    return finish({
      ...queued,
      status: 'failed',
      error: `${cause} It was tried ${MAX_TRIES} times.`,
    });
  }

  const job: Job = { ...queued, status: 'running', tries: queued.tries + 1, error: undefined };
  const cancellation = new AbortController();
  const cancel = (): void => cancellation.abort();
  const checkRemoval = (): void =>
    void store.get(job.id).then(
      (found) => found ?? cancel(),
      () => {},
    );
  const timer = setInterval(checkRemoval, REMOVAL_CHECK_INTERVAL);
  stopping.addEventListener('abort', cancel);
  let hasStarted = false;
  const outcome = await runAudit({
    ...job,
    timeout,
    signal: cancellation.signal,
    chromeFlags: job.allowedHosts && confiningFlags(job.allowedHosts),
    onStart: async () => {
      await store.update(job);
      hasStarted = true;
      options.log(`running: ${maskUrl(job.url)} (${job.id})`);
    },
  }).catch((error: Error) => error);
  clearInterval(timer);
  stopping.removeEventListener('abort', cancel);

  if (!(outcome instanceof Error)) {
    const { scores, html, report, lhr } = outcome;
    const error = describeShortfalls(lhr, job.options.thresholds).join('\n') || undefined;
    const reports = job.options.output === 'json' ? { html, json: report } : { html };
    return finish({ ...job, status: error ? 'failed' : 'done', scores, error }, reports);
  }
  if (cancellation.signal.aborted) return store.update({ ...queued, status: 'queued' });
  // The store failed, not the page. The queue will hand the job out again.
  if (!hasStarted) throw outcome;
  if (outcome instanceof AuditCrash) return store.update({ ...job, error: outcome.message });
  return finish({ ...job, status: 'failed', error: outcome.message });
}
