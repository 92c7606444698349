import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { audit } from 'cstesting';
import { expect, it, onTestFinished, vi } from 'vitest';
import { inTurn } from '../../src/audit/turn';
import { useBrowser } from '../support/browser';
import { CLI, createProject, IMPORTS, ROOT } from '../support/project';
import { withResolvers } from '../support/site';

// Audits take turns on a machine, so one may wait for those of other test files.
vi.setConfig({ testTimeout: 600_000 });

const { site, open } = useBrowser();
const POOR_PAGE = '<title>Poor</title><h1>Poor</h1><img src="/a.png" width="9" height="9">';

it('audits a page behind a sign-in, into our report, where its secrets are masked', async () => {
  const account = site.serve(({ headers }, response) => {
    response.writeHead(headers.cookie === 'id=ann' ? 200 : 403, { 'content-type': 'text/html' });
    response.end(
      `<title>Account</title><h1>Account</h1><script>location.hash = localStorage.token</script>`,
    );
  });
  const signIn = site.serve(
    `<input type="password"><script>document.cookie = 'id=ann'; localStorage.token = 'kept'</script>`,
  );
  const project = createProject({
    'AuditTest.ts': `${IMPORTS} export class AuditTest extends CSTestingTestBase {
      @CSTest({ timeout: 0 }) async signedIn() {
        this.browser.goto('${signIn}');
        // Both are also words in the script of Lighthouse's report.
        this.browser.type('input', 'test');
        this.browser.type('input', 'root');
        this.browser.goto('${account}');
        this.browser.evaluate("history.replaceState(null, '', '?token=sesame')");
        const { scores, report, lhr } = await this.browser.audit({ categories: ['seo'], device: 'desktop', output: 'json' });
        console.log('@', Object.keys(scores).join(), JSON.parse(report).configSettings.formFactor, lhr.finalDisplayedUrl);
      }
    }`,
  });
  const { log, test, output } = await project.run();
  expect(log, output).toEqual([`seo desktop ${account}?token=••••••#kept`]);
  expect(test('signedIn')).toMatchObject({
    annotations: [{ description: expect.stringMatching(/^seo \d+/) }],
    attachments: [{ name: 'lighthouse.html' }],
  });
  await project.expectNoLitter();

  const html = Buffer.from(test('signedIn').attachments[0].body, 'base64').toString();
  expect(html).not.toContain('sesame');
  await (await open(html)).assertThat('.lh-category-header').hasText('SEO');
});

it("stops a test's clock while another process has the turn, and rejects a page that does not load", async () => {
  const [hasTurn, done] = [withResolvers(), withResolvers()];
  const holding = inTurn(new AbortController().signal, () => (hasTurn.resolve(), done.promise));
  await hasTurn.promise;
  const project = createProject({
    'a.test.js': `it('waits', async function () {
      this.timeout(200);
      const auditing = require('cstesting').audit('${site.origin}/absent', { categories: ['seo'] });
      await new Promise((resolve) => setTimeout(resolve, 600));
      this.timeout(0);
      console.log('outlived');
      await auditing;
    });`,
  });
  const { printed, finished } = project.start([CLI]);
  await printed('outlived').finally(done.resolve);
  expect(site.requests).not.toContain('/absent');
  await holding;
  expect((await finished).results.errors[0].error.message).toMatch(/could not be audited.*404/);
});

it('as a flow step fails under a threshold, naming what cost the most', async () => {
  const { results } = await createProject({
    'a.conf': `goto:${site.serve(POOR_PAGE)}\naudit=accessibility:100, SEO:1`,
  }).run(['a.conf', '--timeout', '0']);
  expect(results.errors[0].error.message).toMatch(
    /^a\.conf:2: [^]*accessibility scored \d+, under its threshold of 100[^]*\(image-alt\)/,
  );
  expect(results.errors[0].error.message).not.toContain('seo scored');
});

it('from the shell shows a table, writes the reports, and exits 1 under a threshold', async () => {
  const [project, url] = [createProject({}), site.serve(POOR_PAGE)];
  const { stdout, code } = await project.run([
    'audit',
    url,
    '--min',
    'accessibility=100',
    '--device',
    'desktop',
    '--output',
    'out',
  ]);
  expect(stdout).toMatch(
    /\[1\/1\] Auditing[^]*URL +performance +accessibility +best-practices +seo\n\S+( +\d+){4}\n[^]*under its threshold/,
  );
  expect([
    code,
    fs.readdirSync(path.join(project.dir, 'out')).map((name) => path.extname(name)),
  ]).toEqual([1, ['.html', '.json']]);
});

it.each([
  ['file:///page.html', {}, 'whole http'],
  ['http://127.0.0.1:1', { chromeFlags: [] }, 'Unknown option "chromeFlags"'],
  ['http://127.0.0.1:1', { thresholds: { preformance: 90 } }, 'Did you mean "performance"?'],
  [
    'http://127.0.0.1:1',
    { categories: ['seo'], thresholds: { performance: 90 } },
    'not among the categories',
  ],
])('refuses %s with %j', (url, options, message) =>
  expect(audit(url, options)).rejects.toThrow(message),
);

it("turns Lighthouse's error reporting off", async () => {
  const project = createProject({
    'echo.mjs': `export default async (url, flags) => ({ report: '', lhr: flags });`,
  });
  const child = fork(path.join(ROOT, 'dist/audit/lighthouse-process.js'), { execArgv: [] });
  onTestFinished(() => void child.kill());
  child.send({ entry: path.join(project.dir, 'echo.mjs') });
  const [{ lhr: flags }] = await once(child, 'message');
  expect(flags.enableErrorReporting).toBe(false);
});

it('is not loaded, nor are its packages, by a run that has no audit', async () => {
  const project = createProject({
    'ATest.ts': `${IMPORTS} export class A extends CSTestingTestBase { @CSTest a() { this.browser.goto('about:blank'); } }
      process.on('exit', () => console.log('@', JSON.stringify(Object.keys(require.cache))));`,
  });
  const loaded = JSON.parse((await project.run()).log[0]).map((file) => path.relative(ROOT, file));
  expect(loaded).toContain(path.join('dist', 'browser', 'driver.js'));
  expect(
    loaded.filter((file) =>
      /\b(lighthouse|express|classic-level|bullmq|ioredis|service)[\\/]|run-audit/.test(file),
    ),
  ).toEqual([]);
});
