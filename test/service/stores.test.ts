// One contract, which both back ends must keep.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ClassicLevel } from 'classic-level';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createProject } from '../support/project';
import { startRedis } from '../support/redis';
import { withResolvers } from '../support/site';

const require = createRequire(import.meta.url);
const { LevelStore } = require('../../dist/service/level-store');
const { RedisStore } = require('../../dist/service/redis-store');

const job = (name) => ({
  id: `report:${name}`,
  url: `http://127.0.0.1/${name}`,
  options: {},
  status: 'queued',
  tries: 0,
});
const namesIn = ({ jobs }) => jobs.map(({ id }) => id.slice('report:'.length)).join('');
const EVENTUALLY = { timeout: 60_000 };

const BACK_ENDS = {
  async LevelDB() {
    const folder = path.join(createProject({}).dir, 'store');
    const setFormat = async (format) => {
      const db = new ClassicLevel(folder);
      await db.put('format', format);
      await db.close();
    };
    return { open: () => LevelStore.open(folder), setFormat };
  },
  async Redis() {
    const { url } = await startRedis();
    const setFormat = async (format) => {
      const redis = new Redis(url);
      await redis.set('cstesting:format', format);
      redis.disconnect();
    };
    return { open: () => RedisStore.open(url, expect.unreachable), setFormat };
  },
};

describe.each(Object.keys(BACK_ENDS))('%s', (name) => {
  async function backEnd() {
    const { open, setFormat } = await BACK_ENDS[name]();
    const openForTest = async () => {
      const store = await open();
      onTestFinished(() => store.close());
      return store;
    };
    return { open: openForTest, setFormat };
  }

  it('keeps jobs and reports across a restart, and lists them newest first in pages', async () => {
    const { open } = await backEnd();
    const first = await open();
    await first.add([job('a'), job('b')]);
    const done = { ...job('a'), status: 'done', scores: { seo: 90 } };
    await first.update(done, { html: '<p>é</p>' });
    await first.close();

    const store = await open();
    await store.add([job('c')]);
    expect([await store.get('report:a'), await store.get('report:x')]).toEqual([done, undefined]);
    expect([
      await store.readReport('report:a', 'html'),
      await store.readReport('report:a', 'json'),
    ]).toEqual(['<p>é</p>', undefined]);
    const page = await store.list(2);
    const rest = await store.list(2, page.next);
    expect([namesIn(page), namesIn(rest), rest.next]).toEqual(['cb', 'a', undefined]);
  });

  it('hands out jobs in order, again after a failure, and never a removed one', async () => {
    const store = await (await backEnd()).open();
    await store.add([job('a'), job('b'), job('c')]);
    expect([
      await store.remove('report:b'),
      await store.remove('report:b'),
      await store.countUnfinished(),
    ]).toEqual([true, false, 2]);
    const performed = [];
    store.consume(async (id) => {
      if (performed.push(id) === 2) throw new Error('once');
    });
    await expect.poll(() => store.countUnfinished(), EVENTUALLY).toBe(0);
    await store.add([job('d')]);
    await expect
      .poll(() => performed, EVENTUALLY)
      .toEqual(['report:a', 'report:c', 'report:c', 'report:d']);
  });

  it('does not bring back a job that was removed while it ran', async () => {
    const store = await (await backEnd()).open();
    const [started, removed] = [withResolvers(), withResolvers()];
    await store.add([job('a')]);
    store.consume(async () => {
      started.resolve();
      await removed.promise;
      await store.update({ ...job('a'), status: 'done' }, { html: 'late' });
    });
    await started.promise;
    removed.resolve(await store.remove('report:a'));
    await expect.poll(() => store.countUnfinished(), EVENTUALLY).toBe(0);
    await store.update(job('a'), { html: 'later' });
    expect([
      await store.get('report:a'),
      await store.readReport('report:a', 'html'),
      namesIn(await store.list(9)),
    ]).toEqual([undefined, undefined, '']);
  });

  it('refuses a store from a newer version', async () => {
    const { open, setFormat } = await backEnd();
    await setFormat('2');
    await expect(open()).rejects.toThrow('format 2, from a newer CSTesting');
  });
});

it('LevelDB leaves a folder of other files alone, and takes one with only hidden files', async () => {
  const project = createProject({ 'logs/20260101.log': 'mine', 'store/.gitkeep': '' });
  const logs = path.join(project.dir, 'logs');
  await expect(LevelStore.open(logs)).rejects.toThrow('holds other files');
  expect(readdirSync(logs)).toEqual(['20260101.log']);
  await (await LevelStore.open(path.join(project.dir, 'store'))).close();
  expect(project.has('store/CURRENT')).toBe(true);
});
