import { describe, expect, it, vi } from 'vitest';
import { useBrowser } from '../support/browser';
import { createProject } from '../support/project';
import { startRedis } from '../support/redis';
import { AUDIT_WAIT, serve } from '../support/service';
import { freePort } from '../support/site';

vi.setConfig({ testTimeout: 600_000 });

const { site, open } = useBrowser();
const PAGE = '<html lang="en"><title>Shop</title><h1>Shop</h1>';

describe('the embedded service', () => {
  it('finishes a running job after SIGKILL and a restart, confined to its allowed hosts', async () => {
    const project = createProject({});
    const page = site.held(
      `${PAGE}<img src="${site.otherOrigin}/outside.png"><img src="/inside.png">`,
    );
    const first = await serve(project, ['--allow-host', new URL(site.origin).host]);
    const id = await first.submit(page.url);
    await page.requested;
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
    expect(site.requests.filter((url) => url.endsWith('side.png'))).toEqual(
      expect.arrayContaining(['/inside.png']),
    );
    expect(site.requests).not.toContain('/outside.png');
    expect((await second.kill('SIGTERM')).code).toBe(0);
    await project.expectNoLitter();
  });

  it('fails a page that hangs after three tries, and goes on', async () => {
    const service = await serve(createProject({}), ['--audit-timeout', '300']);
    const [first, second] = [
      await service.submit(site.held().url),
      await service.submit(site.held().url),
    ];
    expect((await service.ended(first)).error).toMatch(
      /did not finish within 300 ms.*tried 3 times/,
    );
    expect((await service.call('DELETE', `/report/${second}`)).status).toBe(204);
    expect((await service.kill('SIGTERM')).code).toBe(0);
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
    ['--host 127.0.0.2', 'CSTESTING_TOKEN'],
    ['--audit-timeout 0', 'must be from 1 to'],
    ['--audit-timeout 9999999999', 'must be from 1 to'],
    ['--worker', '--worker needs --redis'],
    ['--allow-host http://shop.test/', 'is none'],
    ['--redis redis://127.0.0.1:1', 'cannot be reached'],
  ])('refuses %s', async (args, message) => {
    expect(await createProject({}).run(['serve', ...args.split(' ')])).toMatchObject({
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
