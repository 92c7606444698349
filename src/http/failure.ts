import { STATUS_CODES } from 'node:http';
import { Secrets } from '../engine/secrets';
import { shorten } from '../engine/shorten';
import { credentialsInBody } from './credentials';
import type { Received } from './received';

const MAX_PROBLEM_LENGTH = 4_000;
const MAX_BODY_LENGTH = 500;

class AssertionError extends Error {
  override name = 'AssertionError';
}

/** The error of a check that failed: method, URL, problem, status and the start of the body. */
export function checkFailure({ title, data, credentials }: Received, problem: string): Error {
  const secrets = new Secrets();
  for (const secret of [...credentials, ...credentialsInBody(data.rawBody)]) secrets.add(secret);
  // Masked before it is cut, since half of a credential would not be recognised.
  const excerpt = (text: string, length: number): string => shorten(secrets.mask(text), length);

  const isBinary = data.rawBody.includes('\0');
  const body = isBinary ? `(${data.bytes.length} bytes)` : excerpt(data.rawBody, MAX_BODY_LENGTH);
  const lines = [
    `${title}: ${excerpt(problem, MAX_PROBLEM_LENGTH)}`,
    '',
    `Status: ${data.status} ${STATUS_CODES[data.status] ?? ''}`.trimEnd(),
    `Body:   ${body || '(empty)'}`,
  ];
  return new AssertionError(lines.join('\n'));
}
