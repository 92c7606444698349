import { EXIT } from '../run/exit-code';
import { watchSignals } from '../run/signals';
import { startService, type ServiceOptions } from '../service/service';
import { UsageError } from '../support/usage-error';
import type { Flags } from './commands';

const DEFAULT_PORT = 8080;

/** Serves until Ctrl-C or SIGTERM. */
export async function serveCommand(_args: string[], flags: Flags): Promise<number> {
  const { PORT, CSTESTING_TOKEN } = process.env;
  if (PORT && flags.port === undefined && !/^\d+$/.test(PORT.trim())) {
    throw new UsageError(`PORT must be a number, but it is "${PORT}".`);
  }
  const service = await startService({
    port: PORT ? Number(PORT) : DEFAULT_PORT,
    host: '127.0.0.1',
    store: '.cstesting/audits',
    token: CSTESTING_TOKEN,
    log: (message) => console.log(message),
    ...(flags as Partial<ServiceOptions>),
  });
  const stopped = new Promise<void>((resolve) =>
    watchSignals(resolve, () => process.exit(EXIT.interrupted)),
  );
  console.log(
    service.url ? `The audit service is at ${service.url}` : 'The worker is waiting for jobs.',
  );
  await stopped;
  await service.stop();
  return EXIT.passed;
}
