import type { Evidence } from '../engine/results';
import { maskUrl } from '../http/credentials';
import { within } from '../support/within';
import type { Page } from './page';
import type { LogEntry } from './page-log';

const CAPTURE_TIMEOUT = 5_000;
const MAX_LINES = 50;
const TRACE_QUALITY = 50;

export async function captureEvidence(page: Page, log: LogEntry[]): Promise<Evidence> {
  const errors = log.filter((entry) => entry.type === 'error' || entry.type === 'assert');
  const lines = (isNetwork: boolean): string[] => {
    const texts = errors
      .filter((entry) => (entry.source === 'network') === isNetwork)
      .map(({ source, text }) => (source === 'exception' ? `Uncaught ${text}` : text));
    const cut =
      texts.length > MAX_LINES ? [`… ${texts.length - MAX_LINES} earlier ones were cut`] : [];
    return [...cut, ...texts.slice(-MAX_LINES)];
  };
  // Chrome draws nothing while it waits for a server.
  if (page.mainFrame.navigation === 'started') page.session.sendAndForget('Page.stopLoading');
  return {
    url: maskUrl(page.mainFrame.url),
    screenshot: await capture(page, { format: 'png' }),
    consoleErrors: lines(false),
    failedRequests: lines(true),
  };
}

export function captureTracePicture(page: Page): Promise<string | undefined> {
  return capture(page, { format: 'jpeg', quality: TRACE_QUALITY });
}

async function capture(
  page: Page,
  options: { format: 'png' | 'jpeg'; quality?: number },
): Promise<string | undefined> {
  if (page.dialog) return undefined;
  const capturing = page.session.send('Page.captureScreenshot', options);
  return (await within(CAPTURE_TIMEOUT, capturing).catch(() => undefined))?.data;
}
