import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { ClassicLevel } from 'classic-level';
import { oneAtATime } from '../support/one-at-a-time';
import { resolveOptional } from '../support/optional-package';
import { sleep } from '../support/timers';
import { UsageError } from '../support/usage-error';
import {
  checkFormat,
  STORE_FORMAT,
  type Job,
  type JobPage,
  type JobStore,
  type ReportKind,
  type Reports,
} from './store';

const RETRY_PAUSE = 1_000;
/** Hidden files, a new volume's own folder, and what LevelDB writes before it takes its lock. */
const IN_AN_EMPTY_FOLDER = /^(\..*|lost\+found|LOG(\.old)?)$/;

type Change = { type: 'put'; key: string; value: string } | { type: 'del'; key: string };

const put = (key: string, value: string): Change => ({ type: 'put', key, value });
const del = (key: string): Change => ({ type: 'del', key });
/** Padded, so that keys sort as their numbers do. */
const numbered = (prefix: string, number: number): string =>
  `${prefix}:${String(number).padStart(16, '0')}`;
const allOf = (prefix: string): { gt: string; lt: string } => ({
  gt: `${prefix}:`,
  lt: `${prefix};`,
});
const numberIn = (key: string): number => Number(key.split(':')[1]);

/** The value of a `job:` key. */
interface Entry {
  job: Job;
  number: number;
}

const putEntry = (entry: Entry): Change => put(`job:${entry.job.id}`, JSON.stringify(entry));

/** The embedded back end. docs/audits.md gives its keys. */
export class LevelStore implements JobStore {
  private readonly inOrder = oneAtATime();
  private consuming: Promise<void> | undefined;
  private wake = (): void => {};
  private isClosing = false;

  private constructor(
    private readonly db: ClassicLevel,
    private lastNumber: number,
  ) {}

  static async open(folder: string): Promise<LevelStore> {
    const location = path.resolve(folder);
    const where = `The store ${location}`;
    const db = await openDatabase(location, where);
    try {
      const isNew = (await db.keys({ limit: 1 }).all()).length === 0;
      if (isNew) await db.put('format', String(STORE_FORMAT), { sync: true });
      checkFormat(await db.get('format'), where);
    } catch (error) {
      await db.close();
      throw error;
    }
    const [newest] = await db.keys({ ...allOf('order'), reverse: true, limit: 1 }).all();
    return new LevelStore(db, newest ? numberIn(newest) : 0);
  }

  async add(jobs: Job[]): Promise<void> {
    const changes = jobs.flatMap((job) => {
      const number = ++this.lastNumber;
      const places = ['order', 'queue'].map((prefix) => put(numbered(prefix, number), job.id));
      return [putEntry({ job, number }), ...places];
    });
    await this.write(() => Promise.resolve(changes));
    this.wake();
  }

  async countUnfinished(): Promise<number> {
    return (await this.db.keys(allOf('queue')).all()).length;
  }

  async get(id: string): Promise<Job | undefined> {
    return (await this.read(id))?.job;
  }

  async list(limit: number, before?: number): Promise<JobPage> {
    const range = {
      ...allOf('order'),
      ...(before !== undefined && { lt: numbered('order', before) }),
    };
    const entries = await this.db.iterator({ ...range, reverse: true, limit: limit + 1 }).all();
    const shown = entries.slice(0, limit);
    const jobs = await Promise.all(shown.map(([, id]) => this.get(id)));
    const next = entries.length > limit ? numberIn(shown.at(-1)?.[0] ?? '') : undefined;
    return { jobs: jobs.filter((job) => job !== undefined), next };
  }

  readReport(id: string, kind: ReportKind): Promise<string | undefined> {
    return this.db.get(`${kind}:${id}`, { fillCache: false });
  }

  async update(job: Job, reports: Reports = {}): Promise<void> {
    await this.write(async () => {
      const { number } = (await this.read(job.id)) ?? {};
      if (number === undefined) return [];
      const bodies = Object.entries(reports).map(([kind, body]) => put(`${kind}:${job.id}`, body));
      return [putEntry({ job, number }), ...bodies];
    });
  }

  remove(id: string): Promise<boolean> {
    return this.write(async () => {
      const { number } = (await this.read(id)) ?? {};
      if (number === undefined) return [];
      return [
        `job:${id}`,
        `html:${id}`,
        `json:${id}`,
        numbered('order', number),
        numbered('queue', number),
      ].map(del);
    });
  }

  consume(perform: (id: string) => Promise<void>): void {
    const performNext = async (): Promise<void> => {
      const woken = new Promise<void>((resolve) => (this.wake = resolve));
      const [entry] = await this.db.iterator({ ...allOf('queue'), limit: 1 }).all();
      if (!entry) return woken;
      await perform(entry[1]);
      await this.db.del(entry[0]);
    };
    this.consuming = (async () => {
      while (!this.isClosing)
        await performNext().catch(() => sleep(this.isClosing ? 0 : RETRY_PAUSE));
    })();
  }

  async close(): Promise<void> {
    this.isClosing = true;
    this.wake();
    await this.consuming;
    await this.db.close();
  }

  private async read(id: string): Promise<Entry | undefined> {
    const text = await this.db.get(`job:${id}`);
    return text === undefined ? undefined : (JSON.parse(text) as Entry);
  }

  /** One at a time, so that what `decide` has read still holds when its changes reach the disk. */
  private write(decide: () => Promise<Change[]>): Promise<boolean> {
    return this.inOrder(async () => {
      const changes = await decide();
      await this.db.batch(changes, { sync: true });
      return changes.length > 0;
    });
  }
}

async function openDatabase(location: string, where: string): Promise<ClassicLevel> {
  const entry = resolveOptional('classic-level', 'The audit service', 'express classic-level');
  if (holdsOtherFiles(location)) {
    throw new UsageError(`${where} holds other files. Give --store a new or empty folder.`);
  }
  const db = new (require(entry) as typeof import('classic-level')).ClassicLevel(location);
  await db.open().catch(({ cause, message }: Error) => {
    const { code, message: detail = message } = (cause ?? {}) as NodeJS.ErrnoException;
    const problem =
      code === 'LEVEL_LOCKED'
        ? 'is in use by another service. Stop that one'
        : `cannot be opened (${detail}). Mend that`;
    throw new UsageError(`${where} ${problem}, or choose another --store.`);
  });
  return db;
}

/** LevelDB takes any file with a name like 20260101.log for its own, and deletes it. */
function holdsOtherFiles(folder: string): boolean {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    // LevelDB makes the folder, or says why it cannot.
    return false;
  }
  const isDatabase = names.includes('CURRENT') || names.includes('LOCK');
  return !isDatabase && names.some((name) => !IN_AN_EMPTY_FOLDER.test(name));
}
