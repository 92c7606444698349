import { expect } from 'vitest';
import { CLI } from './project';

/** Audits take turns on a machine, so one may wait for those of other test files. */
export const AUDIT_WAIT = { timeout: 500_000, interval: 200 };
export const QUICK = { categories: ['seo'], device: 'desktop' };

/** Starts `cstesting serve` in a project, and resolves once it is ready. */
export async function serve(project, args = [], env = {}) {
  const running = project.start([CLI, 'serve', '--port', '0', ...args], { env });
  await running.printed(args.includes('--worker') ? 'waiting for jobs' : 'service is at');
  const [url] = /http:\S+/.exec(running.seen.stdout) ?? [];
  const call = async (method, path, body, headers) => {
    const response = await fetch(url + path, {
      method,
      headers,
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    return { status: response.status, body: await response.json().catch(() => undefined) };
  };
  const job = async (id) => (await call('GET', `/report/${id}`)).body;
  return {
    ...running,
    url,
    call,
    job,
    submit: async (page, options = QUICK) =>
      (await call('POST', '/report', [{ url: page, options }])).body[0][1],
    async ended(id) {
      await expect.poll(async () => (await job(id)).status, AUDIT_WAIT).toMatch(/done|failed/);
      return job(id);
    },
    async kill(signal = 'SIGKILL') {
      running.child.kill(signal);
      return running.finished;
    },
  };
}
