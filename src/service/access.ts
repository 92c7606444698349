import { createHash, timingSafeEqual } from 'node:crypto';
import type { RequestHandler } from 'express';
import { HttpError } from './http-error';

const LOCAL_HOST_HEADER = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

export function isLocalHost(host: string): boolean {
  return host === '::1' || LOCAL_HOST_HEADER.test(host);
}

/** Keeps out other sites' pages, which can send requests to a local port, and whoever lacks the token. */
export function guardAccess(token: string | undefined, isLocal: boolean): RequestHandler {
  return (request, response, next) => {
    const { host = '', origin, authorization = '' } = request.headers;
    if (isLocal && !LOCAL_HOST_HEADER.test(host)) {
      throw new HttpError(403, 'This service answers only to the Host localhost or 127.0.0.1.');
    }
    if (
      origin !== undefined &&
      origin.replace(/^https?:\/\//, '').toLowerCase() !== host.toLowerCase()
    ) {
      throw new HttpError(403, 'Requests from the pages of another Origin are refused.');
    }
    if (token !== undefined && !timingSafeEqual(digest(tokenIn(authorization)), digest(token))) {
      // Makes a browser ask for it, as the password.
      response.set('WWW-Authenticate', 'Basic realm="CSTesting audits"');
      throw new HttpError(
        401,
        'Send the token as "Authorization: Bearer <token>", or as the password.',
      );
    }
    next();
  };
}

function tokenIn(authorization: string): string {
  const [, scheme = '', value = ''] = /^(\w+) +(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() !== 'basic') return value;
  return Buffer.from(value, 'base64')
    .toString()
    .replace(/^[^:]*:/, '');
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
