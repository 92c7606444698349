import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { findLighthouse } from '../audit/run-audit';
import { findChrome } from '../chrome/find';
import { MAX_TIMER } from '../support/timers';
import { UsageError } from '../support/usage-error';
import { isLocalHost } from './access';
import { readHostPatterns } from './allowed-hosts';
import { LevelStore } from './level-store';
import { RedisStore } from './redis-store';
import { createApp, type AppOptions } from './routes';
import type { JobStore } from './store';
import { startWorker } from './worker';

export interface ServiceOptions {
  port: number;
  host: string;
  store: string;
  redis?: string;
  /** Perform jobs, and serve nothing. */
  worker?: boolean;
  allowHost?: string[];
  token?: string;
  auditTimeout?: number;
  log: (message: string) => void;
}

export interface Service {
  /** Undefined for a worker. */
  url: string | undefined;
  /** A job that is under way stays in the queue. */
  stop(): Promise<void>;
}

export async function startService(options: ServiceOptions): Promise<Service> {
  const { redis, worker, auditTimeout, log } = options;
  const access = readAccess(options);
  if (worker && !redis)
    throw new UsageError('--worker needs --redis: the embedded store cannot be shared.');
  if (auditTimeout !== undefined && (auditTimeout < 1 || auditTimeout > MAX_TIMER)) {
    throw new UsageError(
      `--audit-timeout must be from 1 to ${MAX_TIMER} ms, so that a page that hangs cannot block the queue.`,
    );
  }
  // Better now than as the failure of every job.
  findLighthouse();
  await findChrome({ headless: true });

  const store = redis
    ? await RedisStore.open(redis, (text) => log(`Warning: ${text}`))
    : await LevelStore.open(options.store);
  let server: Server | undefined;
  try {
    server = worker ? undefined : await listen(store, access, options);
  } catch (error) {
    await store.close();
    throw error;
  }
  const stopping = new AbortController();
  startWorker(store, { stopping: stopping.signal, timeout: auditTimeout, log });
  const host = options.host.includes(':') ? `[${options.host}]` : options.host;
  return {
    url: server && `http://${host}:${(server.address() as AddressInfo).port}`,
    async stop() {
      server?.close();
      stopping.abort();
      await store.close();
      server?.closeAllConnections();
    },
  };
}

function readAccess({ host, token, allowHost, worker }: ServiceOptions): AppOptions {
  const isLocal = isLocalHost(host);
  if (worker && allowHost)
    throw new UsageError(
      'Give --allow-host to the service that accepts the jobs. Each job carries it.',
    );
  if (!isLocal && !worker && (!token || !allowHost)) {
    throw new UsageError(
      `With --host ${host}, others can make this machine open pages. Set a token in CSTESTING_TOKEN, ` +
        'and name the hosts that may be audited with --allow-host.',
    );
  }
  return {
    isLocal,
    token: token || undefined,
    allowedHosts: allowHost && readHostPatterns(allowHost),
  };
}

async function listen(
  store: JobStore,
  access: AppOptions,
  { port, host }: ServiceOptions,
): Promise<Server> {
  const server = createServer(createApp(store, access));
  try {
    await once(server.listen(port, host), 'listening');
    return server;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new UsageError(
      `The service cannot listen on port ${port} of ${host}: ${problem}. Choose another --port or --host.`,
    );
  }
}
