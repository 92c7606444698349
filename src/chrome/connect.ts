import { Connection } from '../cdp/connection';
import { webSocketTransport } from '../cdp/transport';
import { START_TIMEOUT, type Chrome, type ChromeRequest } from './chrome';
import { ChromeLaunchError } from './launch-error';

/** Joins a Chrome that is already running, on a port here or at a ws:// or http:// address. */
export async function connectToChrome({ port, wsEndpoint }: ChromeRequest): Promise<Chrome> {
  const address = wsEndpoint ?? `http://127.0.0.1:${port}`;
  try {
    const url = /^https?:/i.test(address) ? await askForEndpoint(address) : address;
    const connection = new Connection(await webSocketTransport(url, START_TIMEOUT));
    const close = (): Promise<void> => Promise.resolve(connection.close('The browser was closed'));
    return { connection, close };
  } catch (error) {
    const { message, cause } = error as Error;
    const reason = cause instanceof Error ? cause.message : message;
    // A hosted Chrome's address carries its token.
    const shown = address.replace(/\?.*/s, '').replace(/\/\/[^/]*@/, '//');
    throw new ChromeLaunchError(
      `No Chrome answered at ${shown}: ${reason}.\n` +
        'Start one there with --remote-debugging-port, or leave out port and wsEndpoint.',
    );
  }
}

async function askForEndpoint(address: string): Promise<string> {
  const signal = AbortSignal.timeout(START_TIMEOUT);
  const response = await fetch(new URL('/json/version', address), { signal });
  const version = (await response.json().catch(() => ({}))) as { webSocketDebuggerUrl?: string };
  if (!version.webSocketDebuggerUrl) throw new Error('what listens there is not Chrome');
  return version.webSocketDebuggerUrl;
}
