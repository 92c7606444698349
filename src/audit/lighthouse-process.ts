/** Lighthouse computes for seconds and keeps a great deal, so each audit has a process of its own. */
import { pathToFileURL } from 'node:url';
import type { AuditOptions, LighthouseResult } from './options';

export interface LighthouseRequest extends Pick<AuditOptions, 'categories' | 'device'> {
  /** The file of the lighthouse package. */
  entry: string;
  url: string;
  port: number;
  headers?: Record<string, string>;
}

export interface LighthouseOutput {
  html: string;
  lhr: LighthouseResult;
}

export type LighthouseReply = LighthouseOutput | { error: string };

interface LighthouseModule {
  default: (
    url: string,
    flags: object,
    config: unknown,
  ) => Promise<{ report: string; lhr: LighthouseResult }>;
  desktopConfig: unknown;
}

async function run(request: LighthouseRequest): Promise<LighthouseOutput> {
  const { entry, url, port, device, categories, headers } = request;
  const { default: lighthouse, desktopConfig } = (await import(
    pathToFileURL(entry).href
  )) as LighthouseModule;
  const flags = {
    port,
    hostname: '127.0.0.1',
    output: 'html',
    logLevel: 'silent',
    enableErrorReporting: false,
    ...(categories && { onlyCategories: categories }),
    ...(headers && { extraHeaders: headers }),
  };
  const config = device === 'desktop' ? desktopConfig : undefined;
  const { report, lhr } = await lighthouse(url, flags, config);
  return { html: report, lhr };
}

process.once('message', (request: LighthouseRequest) => {
  const reply = (message: LighthouseReply): unknown => process.send?.(message);
  run(request).then(reply, (error: Error) => reply({ error: error.message }));
});
// Whoever wanted the result has gone.
process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
