import type { Queue, Worker } from 'bullmq';
import type { Redis, RedisOptions } from 'ioredis';
import { maskUrl } from '../http/credentials';
import { resolveOptional } from '../support/optional-package';
import { UsageError } from '../support/usage-error';
import { within } from '../support/within';
import {
  checkFormat,
  STORE_FORMAT,
  type Job,
  type JobPage,
  type JobStore,
  type ReportKind,
  type Reports,
} from './store';

const PREFIX = 'cstesting';
const QUEUE = 'audits';
const COMMAND_TIMEOUT = 5_000;
/** A worker that is silent for this long is taken as dead, and its job goes to another. */
const LOCK_DURATION = 10_000;
/** The job itself counts its tries, so the queue must never be the one to give up. */
const ENDLESS = 1_000_000;

const jobKey = (id: string): string => `${PREFIX}:job:${id}`;
const ORDER_KEY = `${PREFIX}:order`;
/** BullMQ allows no colon in an id. */
const queueId = (id: string): string => id.replace(':', '-');

const UPDATE_IF_PRESENT = `if redis.call('exists', KEYS[1]) == 1 then redis.call('hset', KEYS[1], unpack(ARGV)) end`;

function loadPackages(): typeof import('bullmq') & Pick<typeof import('ioredis'), 'Redis'> {
  const load = (name: string): unknown =>
    require(resolveOptional(name, '--redis', 'express bullmq ioredis'));
  return {
    ...(load('bullmq') as typeof import('bullmq')),
    Redis: (load('ioredis') as typeof import('ioredis')).Redis,
  };
}

/** The shared back end: BullMQ queues ids, and a hash for each job holds `job`, `html` and `json`. */
export class RedisStore implements JobStore {
  private readonly queue: Queue;
  private worker: { bull: Worker; connection: Redis } | undefined;

  private constructor(private readonly redis: Redis) {
    const defaultJobOptions = {
      attempts: ENDLESS,
      backoff: { type: 'fixed', delay: 1_000 },
      removeOnComplete: true,
    };
    this.queue = new (loadPackages().Queue)(QUEUE, {
      connection: redis,
      prefix: PREFIX,
      defaultJobOptions,
    });
    // Commands report their own failures.
    this.queue.on('error', () => {});
  }

  static async open(url: string, warn: (message: string) => void): Promise<RedisStore> {
    if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
      throw new UsageError('--redis takes a URL such as redis://127.0.0.1:6379.');
    const where = `Redis at ${maskUrl(url)}`;
    // While Redis is away, a request must be refused rather than held.
    const options = {
      lazyConnect: true,
      enableOfflineQueue: false,
      commandTimeout: COMMAND_TIMEOUT,
    } satisfies RedisOptions;
    const redis = new (loadPackages().Redis)(url, options);
    let lastProblem: string | undefined;
    redis.on('error', (error: Error) => (lastProblem = error.message));
    try {
      await redis.connect();
      await redis.setnx(`${PREFIX}:format`, STORE_FORMAT);
      checkFormat(await redis.get(`${PREFIX}:format`), where);
    } catch (error) {
      redis.disconnect();
      if (error instanceof UsageError) throw error;
      throw new UsageError(
        `${where} cannot be reached: ${lastProblem ?? (error as Error).message}. Is it running?`,
      );
    }
    if ((await redis.info('persistence').catch(() => '')).includes('aof_enabled:0')) {
      warn(`${where} has appendonly off, so it loses accepted jobs if it is killed.`);
    }
    return new RedisStore(redis);
  }

  async add(jobs: Job[]): Promise<void> {
    const first = (await this.redis.incrby(`${PREFIX}:numbers`, jobs.length)) - jobs.length + 1;
    const transaction = this.redis.multi();
    for (const [index, job] of jobs.entries()) {
      transaction
        .hset(jobKey(job.id), 'job', JSON.stringify(job))
        .zadd(ORDER_KEY, first + index, job.id);
    }
    try {
      const [failure] = (await transaction.exec())?.find(([error]) => error) ?? [];
      if (failure) throw failure;
      const entries = jobs.map(({ id }) => ({
        name: 'audit',
        data: { id },
        opts: { jobId: queueId(id) },
      }));
      if (!(await within(COMMAND_TIMEOUT, this.queue.addBulk(entries))))
        throw new Error('Redis did not answer');
    } catch (error) {
      await Promise.allSettled(jobs.map(({ id }) => this.forget(id)));
      throw error;
    }
  }

  async countUnfinished(): Promise<number> {
    // Unlike ours, BullMQ's commands wait for a connection that is down.
    await this.redis.ping();
    return this.queue.getJobCountByTypes('waiting', 'active', 'delayed');
  }

  async get(id: string): Promise<Job | undefined> {
    const text = await this.redis.hget(jobKey(id), 'job');
    return text === null ? undefined : (JSON.parse(text) as Job);
  }

  async list(limit: number, before?: number): Promise<JobPage> {
    const highest = before === undefined ? '+inf' : `(${before}`;
    const ids = await this.redis.zrevrangebyscore(
      ORDER_KEY,
      highest,
      '-inf',
      'LIMIT',
      0,
      limit + 1,
    );
    const shown = ids.slice(0, limit);
    const jobs = await Promise.all(shown.map((id) => this.get(id)));
    const next =
      ids.length > limit
        ? Number(await this.redis.zscore(ORDER_KEY, shown.at(-1) ?? ''))
        : undefined;
    return { jobs: jobs.filter((job) => job !== undefined), next };
  }

  async readReport(id: string, kind: ReportKind): Promise<string | undefined> {
    return (await this.redis.hget(jobKey(id), kind)) ?? undefined;
  }

  async update(job: Job, reports: Reports = {}): Promise<void> {
    const fields = Object.entries({ ...reports, job: JSON.stringify(job) }).flat();
    await this.redis.eval(UPDATE_IF_PRESENT, 1, jobKey(job.id), ...fields);
  }

  async remove(id: string): Promise<boolean> {
    const existed = await this.forget(id);
    // A job that is running stays in the queue, until its worker sees that it has gone.
    if (existed) await this.queue.remove(queueId(id));
    return existed;
  }

  consume(perform: (id: string) => Promise<void>): void {
    const connection = this.redis.duplicate({
      lazyConnect: false,
      enableOfflineQueue: true,
      commandTimeout: undefined,
      maxRetriesPerRequest: null,
    });
    const bull = new (loadPackages().Worker)<{ id: string }>(
      QUEUE,
      ({ data }) => perform(data.id),
      {
        connection,
        prefix: PREFIX,
        lockDuration: LOCK_DURATION,
        stalledInterval: LOCK_DURATION / 4,
        maxStalledCount: ENDLESS,
      },
    );
    // Both reconnect by themselves.
    connection.on('error', () => {});
    bull.on('error', () => {});
    this.worker = { bull, connection };
  }

  async close(): Promise<void> {
    await within(
      COMMAND_TIMEOUT,
      Promise.allSettled([this.worker?.bull.close(), this.queue.close()]),
    );
    this.worker?.connection.disconnect();
    this.redis.disconnect();
  }

  private async forget(id: string): Promise<boolean> {
    const [removed] = await Promise.all([
      this.redis.del(jobKey(id)),
      this.redis.zrem(ORDER_KEY, id),
    ]);
    return removed > 0;
  }
}
