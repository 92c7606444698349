import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { currentScope } from '../../src/engine/scope';
import { MASK } from '../../src/engine/secrets';
import { runStep } from '../../src/engine/steps';
import { request } from '../../src/http/request';
import * as plans from '../support/plans';
import { createProject, lineOf } from '../support/project';
import { withResolvers } from '../support/site';
import { messageOf, useApi } from './server';

const api = useApi();

async function runAsTest(body) {
  const { results } = await plans.execute([plans.group('group', [plans.test('test', body)])]);
  return results[0];
}

/** URLs that note when they are asked and when they answer, a little later. */
function recording() {
  const log = [];
  const url = (name) =>
    api.serve(async (_request, response) => {
      log.push(`${name} asked`);
      await sleep(30);
      log.push(`${name} answered`);
      response.end();
    });
  return { log, url };
}

const oneByOne = (...names) => names.flatMap((name) => [`${name} asked`, `${name} answered`]);

/** A URL that answers only once it has been asked twice. */
function meetingPoint() {
  const waiting = [];
  return api.serve((_request, response) => {
    if (waiting.push(response) === 2) for (const held of waiting) held.end();
  });
}

describe('order', () => {
  test('requests that are not awaited go one by one, across clients and steps', async () => {
    const { log, url } = recording();
    const result = await runAsTest(async () => {
      runStep('first', () => request.get(url('a')));
      runStep('second', () => request.get(url('b')));
      request.create().post(url('c')).expectStatus(200);
      await request.get(url('d'));
      request.get(url('e'));
    });
    expect(result.status).toBe('passed');
    expect(log).toEqual(oneByOne('a', 'b', 'c', 'd', 'e'));
  });

  test('requests that are awaited together go side by side, even if awaited late', async () => {
    const [early, late] = [meetingPoint(), meetingPoint()];
    const result = await runAsTest(async () => {
      await Promise.all([request.get(early).expectStatus(200), request.get(early).getResponse()]);
      const both = [request.get(late), request.get(late)];
      await sleep(20);
      await Promise.all(both);
    });
    expect(result.errors).toEqual([]);
  });

  test('a failure that is not awaited cancels what follows, and is reported once', async () => {
    const { log, url } = recording();
    const result = await runAsTest(() => {
      request.get(url('a')).expectStatus(404).expectBody('');
      request.get(url('b')).expectStatus(200);
    });
    expect(result.errors).toMatchObject([{ message: expect.stringContaining('status 404') }]);
    expect(log).toEqual(oneByOne('a'));
  });

  test('bad input lets the requests before it finish', async () => {
    const { log, url } = recording();
    const result = await runAsTest(() => {
      request.get(url('a'));
      request.get(url('b'), { header: {} });
      request.get(url('c'));
    });
    expect(result.errors).toMatchObject([{ message: expect.stringContaining('Unknown option') }]);
    expect(log).toEqual(oneByOne('a'));
  });

  test('a failure that is caught changes nothing, and each request is a step', async () => {
    const url = api.json({});
    const result = await runAsTest(async () => {
      await messageOf(request.get(url).expectStatus(404).expectBody({}));
      await request.post(url).expectStatus(200);
    });
    expect(result.status).toBe('passed');
    expect(result.steps).toMatchObject([
      { kind: 'request', title: `GET ${url} → 200`, status: 'passed' },
      { kind: 'request', title: `expectStatus of GET ${url}`, status: 'failed', caught: true },
      { kind: 'request', title: `POST ${url} → 200`, status: 'passed' },
    ]);
  });

  test('the check that fails the test is its failing step, under the step that made it', async () => {
    const url = api.json({});
    const { steps } = await runAsTest(() => {
      runStep('order', () => void request.get(url).expectStatus(200).expectJson('id', 7));
    });
    const check = { title: `expectJson of GET ${url}`, status: 'failed' };
    expect(steps).toMatchObject([{ status: 'failed', steps: [{ status: 'passed' }, check] }]);
    expect(steps[0].steps[1].caught).toBeUndefined();
  });

  test('a test that is cut short has its request aborted, and its next one refused', async () => {
    const { log, url } = recording();
    const [asked, closed, refusal] = [withResolvers(), withResolvers(), withResolvers()];
    const held = api.serve((_request, response) => {
      closed.resolve(once(response, 'close'));
      asked.resolve();
    });
    const result = await runAsTest(async () => {
      const scope = currentScope();
      asked.promise.then(() => scope.cutShort(new Error('Out of time.')));
      await messageOf(request.get(held, { timeout: 0 }).expectStatus(200));
      refusal.resolve(messageOf(request.get(url('late')).expectStatus(200)));
    });
    await closed.promise;
    expect(await refusal.promise).toContain('too late');
    expect(result.errors).toMatchObject([{ message: 'Out of time.' }]);
    expect(log).toEqual([]);
  });
});

describe('credentials', () => {
  const postToEcho = (body) => request.post(api.echo(), body).expectStatus(500);

  function formWith(name, value) {
    const form = new FormData();
    form.set(name, value);
    return form;
  }

  test('what only sounds like one stays readable', async () => {
    const body = '{"name":"Ann","active":true,"role":"undefined"}';
    const url = api.reply(200, { 'access-control-allow-credentials': 'true' }, body);
    const options = { query: { sortKey: 'name', auth: true }, auth: { bearer: 'undefined' } };
    const { errors } = await runAsTest(() =>
      request.get(url, options).expectHeader('access-control-allow-credentials', 'false'),
    );
    for (const part of ['sortKey=name', 'Received: "true"', body]) {
      expect(errors[0].message).toContain(part);
    }
  });

  test('are masked in steps and errors, even when the server repeats them', async () => {
    const url = `${api.echo().replace('//', '//ann:hush-1@')}?access_token=hush-2&author=bo`;
    const headers = { 'X-API-Key': 'hush-3', cookie: 'sid=hush-4' };
    const body = { password: 'hush-5-long' };
    const result = await runAsTest(() => request.post(url, body, { headers }).expectBody({}));
    const { steps, errors } = result;
    expect(steps[0].title).toContain(`ann:${MASK}@`);
    expect(steps[0].title).toContain(`?access_token=${MASK}&author=bo`);
    expect(errors[0].message).toContain(`"authorization": "${MASK}"`);
    expect(steps[0].title + errors[0].message).not.toContain('hush');
  });

  test.each([
    ['a bearer', () => request.get(api.echo(), { auth: { bearer: 'hush' } }).expectStatus(500)],
    ['a token in the body', () => request.get(api.json({ idToken: 'hush-hush' })).expectBody(1)],
    ['a URL that does not parse', () => request.get('http://ann:hush@?apiKey=hush')],
    ['a password that breaks its URL', () => request.get('http://ann:a#hush/@127.0.0.1/')],
    ['a wrong option', () => request.get(api.echo(), { auth: { token: 'hush' } })],
    ['a form', () => postToEcho(new URLSearchParams({ 'user[password]': 'hush hush' }))],
    ['a form as text', () => postToEcho('name=ann&client_secret=hush-hush')],
    ['a multipart form', () => postToEcho(formWith('password', 'hush-hush'))],
    [
      'a header that cannot be sent',
      () => request.get(api.echo(), { auth: { bearer: 'hush\n.' } }),
    ],
    ['a redirect', () => request.get(api.redirect(302, '/none?token=hush')).expectStatus(200)],
    [
      'a cookie that is set',
      () => request.get(api.reply(200, { 'set-cookie': 'a=hush' })).expectHeader('set-cookie', 'b'),
    ],
  ])('outside a test too: %s', async (_name, make) => {
    expect(await messageOf(make())).not.toContain('hush');
  });
});

describe('in a project', () => {
  test('tests that await nothing pass and fail at their own lines', async () => {
    api.reply(200, {}, '{"id":7}', '/item');
    const source = `
import { describe, it, request } from 'cstesting';
describe('api', () => {
  it('passes', () => {
    request.get('/item').expectJson('id', 7);
  });
  it('fails', () => {
    request
      .get('/item', { auth: { bearer: 'hush-hush' } })
      .expectJson('id', 8)
      .expectStatus(200);
    request.get('/cancelled');
  });
});`;
    const run = await createProject({ 'api.test.ts': source }).run([
      'api.test.ts',
      '--base-url',
      api.origin,
    ]);
    expect(run.statuses, run.output).toEqual(['passes: passed', 'fails: failed']);
    const line = lineOf(source, "'id', 8");
    expect(run.test('fails').errors).toMatchObject([{ location: { file: 'api.test.ts', line } }]);
    expect(run.output + JSON.stringify(run.results)).not.toContain('hush');
    expect(api.requests).not.toContain('/cancelled');
    expect(run.code).toBe(1);
  });

  test('a script fails with a check that it does not await', async () => {
    const source = `
require('cstesting').request.get('${api.json({})}')
  .expectStatus(404)
  .expectBody({});`;
    const run = await createProject({ 'script.js': source }).node(['script.js']);
    expect(run.stderr).toMatch(/expected the status 404[^]*script\.js:2:/);
    expect(run.code).toBe(1);
  });
});
