// Format 1 as it was released. Users have such stores, so never change this data: add a format.
import { createRequire } from 'node:module';
import path from 'node:path';
import { Queue } from 'bullmq';
import { ClassicLevel } from 'classic-level';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createProject } from '../support/project';
import { startRedis } from '../support/redis';

const require = createRequire(import.meta.url);
const { LevelStore } = require('../../dist/service/level-store');
const { RedisStore } = require('../../dist/service/redis-store');
const { readSubmission } = require('../../dist/service/submission');

const FAILED = {
  id: 'report:a',
  url: 'http://127.0.0.1/a',
  options: { output: 'json', categories: ['seo'], device: 'desktop', thresholds: { seo: 95 } },
  status: 'failed',
  createdAt: '2026-01-02T03:04:05.006Z',
  tries: 1,
  scores: { seo: 90 },
  error: 'seo scored 90',
};
const QUEUED = {
  id: 'report:b',
  url: 'http://127.0.0.1/b',
  options: {},
  status: 'queued',
  createdAt: '2026-01-02T03:04:05.006Z',
  tries: 0,
  allowedHosts: ['127.0.0.1'],
};
const REPORTS = { html: '<p>é</p>', json: '{}' };

const BACK_ENDS = {
  async LevelDB() {
    const folder = path.join(createProject({}).dir, 'store');
    const entries = {
      format: '1',
      'job:report:a': JSON.stringify({ job: FAILED, number: 1 }),
      'job:report:b': JSON.stringify({ job: QUEUED, number: 2 }),
      'html:report:a': REPORTS.html,
      'json:report:a': REPORTS.json,
      'order:0000000000000001': 'report:a',
      'order:0000000000000002': 'report:b',
      'queue:0000000000000002': 'report:b',
    };
    const db = new ClassicLevel(folder);
    for (const [key, value] of Object.entries(entries)) await db.put(key, value);
    await db.close();
    return LevelStore.open(folder);
  },
  async Redis() {
    const { url } = await startRedis();
    const redis = new Redis(url);
    await redis.mset({ 'cstesting:format': '1', 'cstesting:numbers': '2' });
    await redis.hset('cstesting:job:report:a', { job: JSON.stringify(FAILED), ...REPORTS });
    await redis.hset('cstesting:job:report:b', { job: JSON.stringify(QUEUED) });
    await redis.zadd('cstesting:order', 1, 'report:a', 2, 'report:b');
    const queue = new Queue('audits', { connection: redis, prefix: 'cstesting' });
    await queue.add('audit', { id: 'report:b' }, { jobId: 'report-b' });
    await queue.close();
    redis.disconnect();
    return RedisStore.open(url, expect.unreachable);
  },
};

describe('a store in format 1', () => {
  it.each(Object.keys(BACK_ENDS))('opens in %s, and its queue goes on', async (name) => {
    const store = await BACK_ENDS[name]();
    onTestFinished(() => store.close());
    const added = { ...QUEUED, id: 'report:c' };
    await store.add([added]);
    expect((await store.list(9)).jobs).toEqual([added, QUEUED, FAILED]);
    expect({
      html: await store.readReport('report:a', 'html'),
      json: await store.readReport('report:a', 'json'),
    }).toEqual(REPORTS);

    const performed = [];
    store.consume(async (id) => void performed.push(id));
    await expect.poll(() => performed, { timeout: 60_000 }).toEqual(['report:b', 'report:c']);
  });

  it('has the fields that a new job has', () => {
    const body = Buffer.from(JSON.stringify([{ url: QUEUED.url }]));
    expect(readSubmission(body, QUEUED.allowedHosts)).toEqual([
      { ...QUEUED, id: expect.any(String), createdAt: expect.stringMatching(/^[\d-]+T[\d:.]+Z$/) },
    ]);
  });
});
