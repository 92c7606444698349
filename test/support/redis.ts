import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { createProject } from './project';
import { freePort } from './site';

/** A Redis of the test's own on loopback, which keeps its data when it is killed and restarted. */
export async function startRedis() {
  const [port, { dir }] = [await freePort(), createProject({})];
  let server;
  const start = async () => {
    const settings = {
      port,
      bind: '127.0.0.1',
      dir,
      appendonly: 'yes',
      appendfsync: 'always',
      save: '',
    };
    server = spawn(
      'redis-server',
      Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
    );
    let log = '';
    server.stdout.on('data', (text) => (log += text));
    await expect.poll(() => log, { timeout: 30_000 }).toContain('Ready to accept');
  };
  const kill = async () => server.kill('SIGKILL') && (await once(server, 'exit'));
  onTestFinished(kill);
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, kill };
}
