import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { useBrowser } from '../support/browser';
import { CLI, createProject } from '../support/project';
import { startRedis } from '../support/redis';
import { AUDIT_WAIT, serve } from '../support/service';
import { freePort } from '../support/site';

const { LevelStore } = createRequire(import.meta.url)('../../dist/service/level-store');

vi.setConfig({ testTimeout: 600_000 });

const { site, open } = useBrowser();
const PAGE = '<html lang="en"><title>Shop</title><h1>Shop</h1>';

describe('the embedded service', () => {
  // One test, since each audit is dear.
  it('outlives a page that kills Chrome, and SIGKILL, confined to its allowed hosts', async () => {
    const project = createProject({});
    let kills = 0;
    const killer = site.serve(() => {
      kills++;
      process.kill(-parseInt(project.chromes()[0]), 'SIGKILL');
    });
    const redirect = site.serve((_request, response) =>
      response.writeHead(302, { location: `${site.otherOrigin}/outside.png` }).end(),
    );
    const images = [`${site.otherOrigin}/outside.png`, redirect, '/inside.png'];
    const page = site.held(PAGE + images.map((url) => `<img src="${url}">`).join(''));
    const first = await serve(project, ['--allow-host', new URL(site.origin).host]);
    const [doomed, id] = [await first.submit(killer), await first.submit(page.url)];
    await page.requested;
    expect([await first.job(doomed), kills]).toMatchObject([
      { status: 'failed', error: expect.stringMatching(/^Chrome crashed.*tried 3 times/) },
      3,
    ]);
    expect((await project.run(['serve', '--port', '0'])).stderr).toContain(
      'is in use by another service',
    );
    await first.kill();
    page.release();

    const second = await serve(project);
    expect(await second.ended(id)).toMatchObject({
      status: 'done',
      result: { report: expect.stringContaining('<html'), scores: { seo: expect.any(Number) } },
    });
    expect(site.requests).toEqual(
      expect.arrayContaining(['/inside.png', new URL(redirect).pathname]),
    );
    expect(site.requests).not.toContain('/outside.png');
    expect((await second.kill('SIGTERM')).code).toBe(0);
    await project.expectNoLitter();
  });

  it('fails a page that hangs after three tries', async () => {
    const service = await serve(createProject({}), ['--audit-timeout', '300']);
    const { error } = await service.ended(await service.submit(site.held().url));
    expect(error).toMatch(/did not finish within 300 ms.*tried 3 times/);
  });

  it('listens on PORT, and keeps its jobs in --store', async () => {
    const [project, port] = [createProject({}), await freePort()];
    const starting = project.start([CLI, 'serve', '--store', 'kept'], {
      env: { PORT: String(port) },
    });
    await starting.printed(`service is at http://127.0.0.1:${port}\n`);
    starting.child.kill('SIGTERM');
    expect([(await starting.finished).code, project.has('kept/CURRENT')]).toEqual([0, true]);
  });

  it('ends the audit of a deleted job, and keeps a running one through SIGTERM', async () => {
    const project = createProject({});
    const service = await serve(project);
    const [deleted, kept] = [
      await service.submit(site.held().url),
      await service.submit(site.held().url),
    ];
    const statusOf = async (id) => (await service.job(id)).status;
    await expect.poll(() => statusOf(deleted), AUDIT_WAIT).toBe('running');
    expect((await service.call('DELETE', `/report/${deleted}`)).status).toBe(204);
    await expect.poll(() => statusOf(kept), AUDIT_WAIT).toBe('running');
    expect((await service.kill('SIGTERM')).code).toBe(0);
    expect(service.seen.stdout.match(/^(done|failed):/gm)).toBeNull();
    await project.expectNoLitter();

    const store = await LevelStore.open(path.join(project.dir, '.cstesting/audits'));
    onTestFinished(() => store.close());
    expect((await store.list(9)).jobs).toMatchObject([{ id: kept, status: 'queued', tries: 0 }]);
    expect(await store.countUnfinished()).toBe(1);
  });

  it('has a page that goes from pasted URLs to an opened report', async () => {
    const service = await serve(createProject({}));
    const [good, down] = [
      `${site.serve(PAGE)}?ids=1,2`,
      `http://127.0.0.1:${await freePort()}/<b>`,
    ];
    const browser = await open();
    await browser.goto(service.url);
    await browser.getByLabel('URLs').type(`${good}\nshop.test`);
    await browser.click('text="Audit"');
    await browser.assertThat('#problem').hasText('"shop.test" is not a URL');
    expect((await service.call('GET', '/report')).body.jobs).toEqual([]);

    await browser.getByLabel('URLs').type(`${good},${down}\n`);
    await browser.getByLabel('Device').select('Desktop');
    await browser.click('text="Audit"');
    await browser.assertThat('.url').hasText([down, good], { exact: true });
    await browser.reload();
    const [goodRow, downRow] = [
      browser.locator('#jobs li').last(),
      browser.locator('#jobs li').first(),
    ];
    await browser.assertThat(downRow).hasText('Processing');
    await browser.assertThat(goodRow.locator('dd')).hasCount(4, { timeout: AUDIT_WAIT.timeout });
    await goodRow.getByRole('link', { name: 'Open report' }).click();
    await (
      await browser.waitForNewTab()
    )
      .assertThat('.lh-scores-header >> last')
      .hasText('Accessibility');

    await browser
      .assertThat(downRow)
      .hasText('could not be audited', { timeout: AUDIT_WAIT.timeout });
    await browser.getByRole('button', { name: `Delete ${down}` }).click();
    await browser.assertThat('.url').hasText([good]);
  });

  it.each([
    ['--host 127.0.0.2 --allow-host shop.test', 'CSTESTING_TOKEN'],
    ['--host 127.0.0.2', '--allow-host', { CSTESTING_TOKEN: 'sesame' }],
    ['--audit-timeout 0', 'must be from 1 to'],
    ['--audit-timeout 9999999999', 'must be from 1 to'],
    ['--worker', '--worker needs --redis'],
    ['--allow-host http://shop.test/', 'is none'],
    ['--redis redis://127.0.0.1:1', 'cannot be reached'],
  ])('refuses %s', async (args, message, env = {}) => {
    expect(await createProject({}).run(['serve', ...args.split(' ')], { env })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('with Redis', () => {
  it('another worker finishes the job of one that was killed, though Redis went away too', async () => {
    const [redis, project, page] = [await startRedis(), createProject({}), site.held(PAGE)];
    const front = await serve(project, ['--redis', redis.url]);
    const id = await front.submit(page.url);
    await page.requested;
    const workers = [
      await serve(project, ['--redis', redis.url, '--worker']),
      await serve(project, ['--redis', redis.url, '--worker']),
    ];
    await front.kill();

    const running = () => workers.find(({ seen }) => seen.stdout.includes(`running: ${page.url}`));
    await expect.poll(running, AUDIT_WAIT).toBeDefined();
    await running().kill();

    const service = await serve(project, ['--redis', redis.url]);
    await redis.kill();
    await expect
      .poll(async () => (await service.call('GET', `/report/${id}`)).status, AUDIT_WAIT)
      .toBe(503);
    expect(await service.call('POST', '/report', [{ url: page.url }])).toMatchObject({
      status: 503,
      body: { error: expect.stringContaining('cannot be reached') },
    });
    page.release();
    await redis.start();
    await expect.poll(async () => (await service.job(id)).status, AUDIT_WAIT).toBe('done');
    expect((await service.call('GET', '/report')).body.jobs).toHaveLength(1);
  });
});
