import type { Socket } from 'node:net';
import { setImmediate } from '../support/timers';

/** Carries CDP messages, one JSON text each. */
export interface Transport {
  send(message: string): void;
  close(): void;
  /** Whether it keeps the Node process alive. An idle browser must not. */
  keepAlive(wanted: boolean): void;
  onMessage?: (message: string) => void;
  onClose?: () => void;
}

/** Chrome's `--remote-debugging-pipe`, on which each message ends with a NUL. */
export function pipeTransport(incoming: Socket, outgoing: Socket): Transport {
  let unsent = '';
  const flush = (): void => {
    outgoing.write(unsent);
    unsent = '';
  };
  const transport: Transport = {
    // Each write wakes Chrome, so the commands of one turn of the event loop go together.
    send: (message) => {
      if (unsent === '') setImmediate(flush);
      unsent += `${message}\0`;
    },
    close: () => {
      outgoing.destroy();
      incoming.destroy();
    },
    keepAlive: (wanted) => setRef(incoming, wanted),
  };
  let unfinished: Buffer[] = [];
  incoming.on('data', (chunk: Buffer) => {
    let start = 0;
    for (let end = chunk.indexOf(0); end !== -1; end = chunk.indexOf(0, start)) {
      const message = Buffer.concat([...unfinished, chunk.subarray(start, end)]).toString();
      unfinished = [];
      start = end + 1;
      transport.onMessage?.(message);
    }
    if (start < chunk.length) unfinished.push(chunk.subarray(start));
  });
  incoming.on('close', () => transport.onClose?.());
  // A broken pipe also closes `incoming`, which reports it.
  incoming.on('error', () => {});
  outgoing.on('error', () => {});
  outgoing.unref();
  return transport;
}

export async function webSocketTransport(url: string, timeout: number): Promise<Transport> {
  const { WebSocket } = require('ws') as typeof import('ws');
  const webSocket = new WebSocket(url, {
    handshakeTimeout: timeout,
    perMessageDeflate: false,
    // A full-page screenshot is one message.
    maxPayload: 512 * 1024 * 1024,
  });
  let socket: Socket | undefined;
  webSocket.once('upgrade', (response) => (socket = response.socket));
  await new Promise((resolve, reject) => webSocket.once('open', resolve).on('error', reject));
  const transport: Transport = {
    send: (message) => webSocket.send(message),
    close: () => webSocket.terminate(),
    keepAlive: (wanted) => setRef(socket, wanted),
  };
  webSocket.on('message', (data: Buffer) => transport.onMessage?.(data.toString()));
  webSocket.on('close', () => transport.onClose?.());
  return transport;
}

function setRef(socket: Socket | undefined, wanted: boolean): void {
  if (!socket || socket.destroyed) return;
  if (wanted) socket.ref();
  else socket.unref();
}
