import { randomUUID } from 'node:crypto';
import { checkAuditOptions, checkAuditUrl } from '../audit/options';
import { decodeText } from '../support/decode-text';
import { anObject, aString, checkOptions } from '../support/rules';
import { isAllowed } from './allowed-hosts';
import { HttpError } from './http-error';
import type { Job } from './store';

const MAX_URLS = 1_000;
const MAX_URL_LENGTH = 8_000;
const EXAMPLE = '[{ "url": "https://shop.test" }]';

/** The jobs that a request's body asks for. One bad item refuses them all. */
export function readSubmission(body: Buffer, allowedHosts: string[] | undefined): Job[] {
  let items: unknown;
  try {
    items = JSON.parse(decodeText(body));
  } catch (error) {
    throw new HttpError(
      400,
      `The body is not valid JSON (${(error as Error).message}). Send: ${EXAMPLE}`,
    );
  }
  if (!Array.isArray(items))
    throw new HttpError(400, `The body must be an array, such as ${EXAMPLE}`);
  if (items.length > MAX_URLS) {
    throw new HttpError(
      413,
      `A request can have at most ${MAX_URLS} URLs, and this has ${items.length}.`,
    );
  }
  const createdAt = new Date().toISOString();
  return items.map((item: unknown, index): Job => {
    try {
      const job = { id: `report:${randomUUID()}`, ...readItem(item, allowedHosts) };
      return { ...job, status: 'queued', createdAt, tries: 0, allowedHosts };
    } catch (error) {
      throw new HttpError(
        400,
        `Item ${index + 1}: ${(error as Error).message} Nothing was queued.`,
      );
    }
  });
}

function readItem(item: unknown, allowedHosts: string[] | undefined): Pick<Job, 'url' | 'options'> {
  if (!anObject.accepts(item)) throw new Error('It must be an object with a "url".');
  const rules = { url: aString, options: anObject };
  const { url, options = {} } = checkOptions<{ url: string; options?: object }>(
    item,
    rules,
    'in it',
  );
  const whole = checkAuditUrl(url);
  if (whole.length > MAX_URL_LENGTH)
    throw new Error(`Its URL is over ${MAX_URL_LENGTH} characters long.`);
  if (allowedHosts && !isAllowed(whole, allowedHosts)) {
    throw new Error(`${new URL(whole).host} is not among the hosts that this service may audit.`);
  }
  return { url, options: checkAuditOptions(options, 'in its options') };
}
