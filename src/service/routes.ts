import type { ErrorRequestHandler, Express, Request, Router } from 'express';
import { oneAtATime } from '../support/one-at-a-time';
import { resolveOptional } from '../support/optional-package';
import { packagePath } from '../support/package-root';
import { guardAccess } from './access';
import { HttpError } from './http-error';
import type { Job, JobStore } from './store';
import { readSubmission } from './submission';

const MAX_QUEUED = 10_000;
const PAGE_SIZE = { default: 50, most: 200 };
const PAGE_POLICY = "default-src 'self'; frame-ancestors 'none'";
/** A report quotes the page that it audited, so it gets no share in this origin. */
const REPORT_POLICY =
  'sandbox allow-scripts allow-popups allow-popups-to-escape-sandbox allow-downloads allow-modals';

export interface AppOptions {
  token: string | undefined;
  isLocal: boolean;
  allowedHosts: string[] | undefined;
}

function loadExpress(): typeof import('express') {
  return require(
    resolveOptional('express', 'The audit service', 'express classic-level'),
  ) as typeof import('express');
}

export function createApp(store: JobStore, options: AppOptions): Express {
  const express = loadExpress();
  return express()
    .disable('x-powered-by')
    .use(guardAccess(options.token, options.isLocal))
    .use((_request, response, next) => {
      response.set({ 'Content-Security-Policy': PAGE_POLICY, 'X-Content-Type-Options': 'nosniff' });
      next();
    })
    .use('/report', reportRoutes(store, options))
    .get('/theme.css', (_request, response) =>
      response.sendFile('theme.css', { root: packagePath('templates', 'report') }),
    )
    .use(express.static(packagePath('templates', 'audit')))
    .use((request) => {
      throw new HttpError(404, `There is no ${request.method} ${request.path} here.`);
    })
    .use(answerError);
}

function reportRoutes(store: JobStore, { allowedHosts }: AppOptions): Router {
  const express = loadExpress();
  const unknownJob = (): HttpError => new HttpError(404, 'There is no job with this id.');
  const find = async (id: string): Promise<Job> =>
    (await store.get(id)) ?? Promise.reject(unknownJob());
  // So that two requests cannot both take the queue's last places.
  const inOrder = oneAtATime();
  const admit = async (jobs: Job[]): Promise<void> => {
    if ((await store.countUnfinished()) + jobs.length > MAX_QUEUED) {
      throw new HttpError(429, `The queue holds at most ${MAX_QUEUED} jobs. Try again later.`);
    }
    await store.add(jobs);
  };

  return express
    .Router()
    .post('/', express.raw({ type: () => true, limit: '1mb' }), async (request, response) => {
      const jobs = readSubmission(
        (request.body as Buffer | undefined) ?? Buffer.alloc(0),
        allowedHosts,
      );
      if (jobs.length > 0) await inOrder(() => admit(jobs));
      response.json(jobs.map(({ url, id }) => [url, id]));
    })
    .get('/', async (request, response) => {
      const limit = Math.min(numberIn(request, 'limit') ?? PAGE_SIZE.default, PAGE_SIZE.most);
      const { jobs, next } = await store.list(limit, numberIn(request, 'before'));
      response.json({ jobs: jobs.map((job) => toAnswer(job)), next: next ?? null });
    })
    .get('/:id', async (request, response) => {
      const job = await find(request.params.id);
      const wantsBody = job.scores !== undefined && request.query.body !== 'false';
      const kind = job.options.output ?? 'html';
      const report = wantsBody ? await store.readReport(job.id, kind) : undefined;
      response.json(toAnswer(job, report));
    })
    .get('/:id/html', async (request, response) => {
      const job = await find(request.params.id);
      const html = await store.readReport(job.id, 'html');
      if (html === undefined)
        throw new HttpError(404, `This job has no report: it is ${job.status}.`);
      response.set('Content-Security-Policy', REPORT_POLICY).type('html').send(html);
    })
    .delete('/:id', async (request, response) => {
      if (!(await store.remove(request.params.id))) throw unknownJob();
      response.status(204).end();
    });
}

function toAnswer(
  { id, url, options, status, createdAt, scores, error }: Job,
  report?: string,
): object {
  const result = scores && { scores, report };
  return {
    id,
    url,
    options,
    status,
    createdAt,
    result,
    error: status === 'failed' ? error : undefined,
  };
}

function numberIn({ query }: Request, name: string): number | undefined {
  const text = query[name];
  if (text === undefined) return undefined;
  if (typeof text === 'string' && /^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new HttpError(400, `"${name}" must be a whole number, 1 or more.`);
}

/** Express's own errors carry a status too. One without is the store's. */
const answerError: ErrorRequestHandler = (
  error: Error & { status?: number; type?: string },
  _request,
  response,
  _next,
) => {
  const { status = 503, type, message } = error;
  let explained = message;
  if (type === 'entity.too.large') explained = 'A request can be at most 1 MB.';
  if (error.status === undefined)
    explained = `The store cannot be reached (${message}). Try again later.`;
  response.status(status).json({ error: explained });
};
