import type { AuditOptions, AuditScores } from '../audit/options';
import { UsageError } from '../support/usage-error';

/**
 * Goes up when an older CSTesting would misread a new store. Every earlier format must still open:
 * docs/audits.md describes them, and test/service/format.test.ts pins them.
 */
export const STORE_FORMAT = 1;

/** A job as it is stored, without its reports, which are large and kept apart. */
export interface Job {
  /** `report:<uuid>` */
  id: string;
  url: string;
  options: AuditOptions;
  status: 'queued' | 'running' | 'done' | 'failed';
  createdAt: string;
  tries: number;
  /** The hosts that the audit may reach, as the service that accepted it had them. */
  allowedHosts?: string[];
  scores?: AuditScores;
  error?: string;
}

export type ReportKind = 'html' | 'json';
export type Reports = Partial<Record<ReportKind, string>>;

export interface JobPage {
  jobs: Job[];
  /** What to pass as `before` for the next page, if there may be one. */
  next?: number;
}

/** The queue and the store. Each back end gives both. */
export interface JobStore {
  /** Resolves once they are all stored and queued. */
  add(jobs: Job[]): Promise<void>;
  countUnfinished(): Promise<number>;
  get(id: string): Promise<Job | undefined>;
  /** Newest first. */
  list(limit: number, before?: number): Promise<JobPage>;
  readReport(id: string, kind: ReportKind): Promise<string | undefined>;
  /** Does nothing if the job has been removed, so that it cannot come back. */
  update(job: Job, reports?: Reports): Promise<void>;
  /** Resolves to whether it existed. */
  remove(id: string): Promise<boolean>;
  /** Hands out queued jobs, oldest first and one at a time, each until `perform` has resolved for it. */
  consume(perform: (id: string) => Promise<void>): void;
  /** Waits for a `perform` that is under way. */
  close(): Promise<void>;
}

export function checkFormat(found: unknown, where: string): void {
  if (Number(found) === STORE_FORMAT) return;
  if (Number(found) > STORE_FORMAT) {
    throw new UsageError(
      `${where} has format ${Number(found)}, from a newer CSTesting. Upgrade, or use another store.`,
    );
  }
  throw new UsageError(
    `${where} holds something other than CSTesting's audits. Use another store.`,
  );
}
