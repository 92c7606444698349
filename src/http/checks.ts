import { aString, checkValue, type Rule } from '../support/rules';
import { UsageError } from '../support/usage-error';
import { describesText, difference } from './compare';
import { isCredentialName, maskUrl } from './credentials';
import { lookUp, parsePath, type Lookup } from './json-path';
import type { ResponseData } from './types';

// Each check gives what is wrong with the response, or undefined. Wrong arguments throw.

export const aStatus: Rule = {
  expected: 'a number from 100 to 999',
  accepts: (value) => typeof value === 'number' && /^[1-9]\d\d$/.test(String(value)),
};

export function statusProblem({ status }: ResponseData, expected: number): string | undefined {
  checkValue(expected, aStatus, 'The expected status');
  return status === expected ? undefined : `expected the status ${expected}, but it is ${status}.`;
}

export function headerProblem(
  { headers }: ResponseData,
  name: string,
  expected: unknown,
): string | undefined {
  checkValue(name, aString, 'The name of the header');
  const key = name.toLowerCase();
  if (!Object.hasOwn(headers, key)) {
    return `the header "${name}" is missing. The response has: ${Object.keys(headers).join(', ')}.`;
  }
  const diff = expected === undefined ? undefined : difference(headers[key], expected);
  if (diff === undefined) return undefined;
  const problem = `the header "${name}" is not as expected.`;
  if (isCredentialName(name)) return `${problem} It holds a credential, so it is not shown.`;
  // Headers such as Location hold URLs.
  return `${problem}\n\n${diff.replace(/[^\s"]+/g, (word) => maskUrl(word))}`;
}

export function bodyProblem(data: ResponseData, expected: unknown): string | undefined {
  if (expected === undefined) {
    throw new UsageError("expectBody needs a value. For an empty body, pass ''.");
  }
  if (expected instanceof Uint8Array) {
    if (data.bytes.equals(expected)) return undefined;
    return `the body's ${data.bytes.length} bytes differ from the ${expected.length} expected.`;
  }
  const body = describesText(expected) ? { value: data.rawBody } : parseBody(data);
  if ('whyMissing' in body) return body.whyMissing;
  const diff = difference(body.value, expected);
  return diff && `the body is not as expected.\n\n${diff}`;
}

export function jsonProblem(
  data: ResponseData,
  path: string,
  ...values: unknown[]
): string | undefined {
  const segments = parsePath(path);
  // It reads as "is present", and would pass exactly when the value is absent.
  if (values.length === 0) {
    throw new UsageError(
      'expectJson needs a value. Pass expect.anything() if any will do, or undefined for none.',
    );
  }
  const [expected] = values;
  const body = parseBody(data);
  if ('whyMissing' in body) return body.whyMissing;
  const found = lookUp(body.value, segments);
  if ('whyMissing' in found) {
    return expected === undefined ? undefined : `there is nothing at ${path}: ${found.whyMissing}`;
  }
  const diff = difference(found.value, expected);
  return diff && `the value at ${path} is not as expected.\n\n${diff}`;
}

/** Whatever the content type says: many servers label their JSON wrongly. */
function parseBody({ rawBody, headers }: ResponseData): Lookup {
  try {
    return { value: JSON.parse(rawBody) as unknown };
  } catch {
    const type = headers['content-type'] ?? 'missing';
    return {
      whyMissing:
        `the body is not JSON (its content type is ${type}). ` +
        'To check text, give expectBody a string or a RegExp.',
    };
  }
}
