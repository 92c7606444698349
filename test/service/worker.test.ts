import { createRequire } from 'node:module';
import { expect, it, vi } from 'vitest';

const { startWorker } = createRequire(import.meta.url)('../../dist/service/worker');

it('says why a job that the store cannot record stays in the queue', async () => {
  const store = {
    consume: vi.fn(),
    // Out of tries, so that no audit is needed.
    get: async (id) => ({ id, url: 'http://127.0.0.1:1/', status: 'running', tries: 3 }),
    update: () => Promise.reject(new Error('No space left on device')),
  };
  const log = vi.fn();
  startWorker(store, { stopping: new AbortController().signal, log });
  const [perform] = store.consume.mock.lastCall;
  await expect(perform('report:a')).rejects.toThrow('No space');
  expect(log.mock.calls).toEqual([
    ['Warning: report:a stays in the queue: No space left on device'],
  ]);
});
