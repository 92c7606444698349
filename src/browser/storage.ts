import type { Protocol } from 'devtools-protocol';
import type { Session } from '../cdp/connection';
import * as rules from '../support/rules';
import type { Context } from './context';
import { STORAGE_VERSION } from './storage-file';
import type { Cookie, NewCookie, StorageState } from './types';

/** Shorter values are settings rather than sessions, and masking them would garble reports. */
const MIN_TOKEN_LENGTH = 16;

export type StorageHost = Pick<Context, 'browser' | 'id' | 'origins' | 'withHiddenTab'>;

const aNewCookie: rules.Rule = {
  expected: '{ name, value } with a url or domain',
  accepts: (cookie) => {
    const { name, value } = (cookie ?? {}) as Partial<NewCookie>;
    return typeof name === 'string' && typeof value === 'string';
  },
};

export async function readCookies({ browser, id }: StorageHost): Promise<Cookie[]> {
  const { cookies } = await browser.send('Storage.getCookies', { browserContextId: id });
  return cookies.map(
    ({ name, value, domain, path, expires, httpOnly, secure, sameSite, partitionKey }) => ({
      ...{ name, value, domain, path, expires, httpOnly, secure },
      ...(sameSite && { sameSite }),
      ...(partitionKey && { partitionKey }),
    }),
  );
}

/** A cookie with neither url nor domain is for `defaultUrl`. */
export async function writeCookies(
  { browser, id }: StorageHost,
  given: NewCookie[],
  defaultUrl?: string,
): Promise<void> {
  rules.checkValue(given, { ...rules.aListOf(aNewCookie), isSecret: true }, 'The cookies');
  const cookies = given.map(({ expires, ...cookie }): Protocol.Network.CookieParam => {
    const url = cookie.url ?? (cookie.domain ? undefined : defaultUrl);
    if (!url && !cookie.domain)
      throw new Error(
        `the cookie "${cookie.name}" needs a url or a domain, since no page is open.`,
      );
    // Chrome would drop it without a word. Other tools write "None" for a cookie that did not say.
    const sameSite =
      cookie.sameSite === 'None' && !cookie.secure && !url?.startsWith('https:')
        ? undefined
        : cookie.sameSite;
    return { path: '/', ...cookie, url, sameSite, expires: expires === -1 ? undefined : expires };
  });
  if (cookies.length > 0)
    await browser.send('Storage.setCookies', { cookies, browserContextId: id });
}

export async function captureState(context: StorageHost): Promise<StorageState> {
  const origins: StorageState['origins'] = [];
  await atEachOrigin(context, [...context.origins], async (origin, evaluate) => {
    const entries = (await evaluate(READ_STORAGE)) as [string, string][];
    const localStorage = entries.map(([name, value]) => ({ name, value }));
    if (localStorage.length > 0) origins.push({ origin, localStorage });
  });
  return { version: STORAGE_VERSION, cookies: await readCookies(context), origins };
}

const READ_STORAGE = `Array.from({ length: localStorage.length }, (_, at) => localStorage.key(at))
  .sort().map((name) => [name, localStorage.getItem(name)])`;

export async function restoreState(
  context: StorageHost,
  { cookies, origins }: StorageState,
): Promise<void> {
  await writeCookies(context, cookies);
  const itemsByOrigin = new Map(origins.map(({ origin, localStorage }) => [origin, localStorage]));
  await atEachOrigin(context, [...itemsByOrigin.keys()], async (origin, evaluate) => {
    context.origins.add(origin);
    const items = JSON.stringify(itemsByOrigin.get(origin));
    await evaluate(`for (const { name, value } of ${items}) localStorage.setItem(name, value)`);
  });
}

export function tokensIn({
  cookies,
  origins = [],
}: {
  cookies: NewCookie[];
  origins?: StorageState['origins'];
}): string[] {
  const values = [...cookies, ...origins.flatMap(({ localStorage }) => localStorage)].map(
    ({ value }) => value,
  );
  return values.filter((value) => value.length >= MIN_TOKEN_LENGTH && !/\s/.test(value));
}

/** Local storage can be reached only from a page of its origin. An empty one is made up for each. */
async function atEachOrigin(
  context: StorageHost,
  origins: string[],
  visit: (origin: string, evaluate: (expression: string) => Promise<unknown>) => Promise<void>,
): Promise<void> {
  if (origins.length === 0) return;
  await context.withHiddenTab(async (session) => {
    session.on('Fetch.requestPaused', ({ requestId }) => {
      const responseHeaders = [{ name: 'content-type', value: 'text/html' }];
      session.sendAndForget('Fetch.fulfillRequest', {
        requestId,
        responseCode: 200,
        responseHeaders,
        body: '',
      });
    });
    await Promise.all([
      session.send('Fetch.enable', {}),
      session.send('Network.enable', {}),
      session.send('Network.setBypassServiceWorker', { bypass: true }),
      session.send('Runtime.runIfWaitingForDebugger'),
    ]);
    for (const origin of origins) {
      await session.send('Page.navigate', { url: origin });
      await visit(origin, (expression) => evaluateIn(session, origin, expression));
    }
  });
}

async function evaluateIn(session: Session, origin: string, expression: string): Promise<unknown> {
  const { result, exceptionDetails } = await session.send('Runtime.evaluate', {
    expression,
    returnByValue: true,
  });
  if (!exceptionDetails) return result.value;
  throw new Error(
    `the local storage of ${origin} cannot be used: ${exceptionDetails.exception?.className}.`,
  );
}
