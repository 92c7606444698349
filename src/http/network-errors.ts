import { isError } from '../engine/errors';

const CERTIFICATE_PROBLEM = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;

/** fetch says only "fetch failed" or "terminated". This puts the cause in words, with the fix. */
export function explainNetworkError(error: unknown, url: URL): string {
  const cause = rootCause(error);
  const { code = '', message } = cause;
  if (code === 'ECONNREFUSED') {
    return `${url.host} refused the connection (${code}). Is the server running, and on that port?`;
  }
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return `the host ${url.hostname} was not found (${code}). Check its spelling and the network.`;
  }
  if (['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'].includes(code)) {
    return `${url.host} closed the connection before the response was complete (${code}). See the server's log.`;
  }
  if (code === 'ERR_SSL_WRONG_VERSION_NUMBER' || code === 'ERR_SSL_PACKET_LENGTH_TOO_LONG') {
    return `${url.host} does not speak HTTPS (${code}). Try http://.`;
  }
  if (CERTIFICATE_PROBLEM.test(code)) {
    return (
      `the certificate of ${url.host} is not trusted: ${message} (${code}). ` +
      'To trust a private authority, set NODE_EXTRA_CA_CERTS to its certificate file.'
    );
  }
  if (message === 'bad port') {
    return `fetch keeps port ${url.port} for other protocols. Serve on another port.`;
  }
  if (code === 'UND_ERR_CONNECT_TIMEOUT' || code === 'ETIMEDOUT') {
    return `${url.host} could not be reached (${code}). Check the address, and any firewall or VPN.`;
  }
  if (code === 'UND_ERR_HEADERS_TIMEOUT' || code === 'UND_ERR_BODY_TIMEOUT') {
    return `${url.host} was silent for 5 minutes (${code}), and fetch waits no longer, whatever the option "timeout" says.`;
  }
  if (!message) return 'fetch gave no cause, as it does for the status 407. Is a proxy in the way?';
  return code ? `${message} (${code})` : message;
}

function rootCause(error: unknown): { code?: string; message: string } {
  if (!isError(error)) return { message: String(error) };
  // A host with several addresses has one error for each.
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  if (isError(cause)) return rootCause(cause);
  const { code } = error as NodeJS.ErrnoException;
  return { code: typeof code === 'string' ? code : undefined, message: error.message };
}
