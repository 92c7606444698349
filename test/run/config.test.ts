import http from 'node:http';
import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';
import { freePort, useSite } from '../support/site';

const site = useSite();
const TESTS = {
  'a.test.js': `it('fast', () => {}); it('slow @slow', () => new Promise(() => {}));`,
};

describe('the config file', () => {
  it.each([
    [
      'cstesting.config.ts',
      `import { defineConfig } from 'cstesting'; export default defineConfig({ skipTag: 'slow' as string });`,
    ],
    ['cstesting.config.js', `module.exports = { excludeTags: ['slow'] };`],
    ['cstesting.config.mjs', `export default { grep: /fast/ };`],
    [
      'cstesting.config.json',
      Buffer.from(`\ufeff{\r\n  // why\r\n  "skipTags": "slow",\r\n}`, 'utf16le'),
    ],
  ])('is read from %s', async (name, content) => {
    expect((await createProject({ ...TESTS, [name]: content }).run()).results).toMatchObject({
      passed: 1,
      failed: 0,
    });
  });

  it('gives way to flags, and resolves its paths from its own folder', async () => {
    const project = createProject({
      ...TESTS,
      'ci/settings.json': { timeout: 3_600_000, output: 'out', reporter: 'json,list' },
    });
    const { stdout } = await project.run(['--config', 'ci/settings.json', '--timeout', '200']);
    expect(stdout).toContain('timed out after 200 ms');
    expect([project.has('ci/out/results.json'), project.has('ci/out/report.html')]).toEqual([
      true,
      false,
    ]);
  });

  it("gives way to a class's own browser options, key by key", async () => {
    const { log } = await createProject({
      'cstesting.config.json': {
        baseUrl: site.origin,
        browser: { viewport: { width: 300, height: 300 } },
      },
      'ATest.ts': `${IMPORTS} export class A extends CSTestingTestBase {
        getBrowserOptions() { return { viewport: { width: 500, height: 500 } }; }
        @CSTest async a() { this.browser.goto('/'); console.log('@', await this.browser.evaluate('innerWidth')); }
      }`,
    }).run();
    expect(log).toEqual(['500']);
  });

  it.each([
    [
      'json',
      '{ "timout": 1 }',
      'Unknown option "timout" in cstesting.config.json. Did you mean "timeout"?',
    ],
    [
      'json',
      '{ "browser": { "headless": "no" } }',
      `"headless" under "browser" in cstesting.config.json must be true or false, but it is 'no'`,
    ],
    ['json', '{ "webServer": { "command": "x" } }', '"url" of "webServer"'],
    ['json', '{\n“timeout”: 1 }', 'in line 2, at “timeout”. JSON needs straight double quotes'],
    ['json', '[]', 'must be an object'],
    ['ts', 'export const config = { timeout: 1 };', 'exports no settings'],
    ['js', '({ timeout: 1 });', 'Write: export default'],
    ['ts', 'export default { a: ; }', '> 1 | export default'],
  ])('in %s refuses %s', async (extension, content, message) => {
    const { stderr, code } = await createProject({
      ...TESTS,
      [`cstesting.config.${extension}`]: content,
    }).run();
    expect(stderr).toContain(message);
    expect(code).toBe(2);
  });
});

describe('webServer', () => {
  const withServer = (webServer, server = '') =>
    createProject({
      'cstesting.config.json': { webServer: { command: 'node server.js', ...webServer } },
      'server.js': server,
      'a.test.js': `it('asks', () => require('cstesting').request.get('/up').expectStatus(200));`,
    });
  const isListening = (url) =>
    new Promise((resolve) =>
      http.get(url, { agent: false }, () => resolve(true)).on('error', () => resolve(false)),
    );

  it('is started before the run, is the base URL, and is stopped after it', async () => {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}/health`;
    const server = `process.on('SIGTERM', () => {}); require('http').createServer((_, response) => response.end()).listen(${port}, '127.0.0.1');`;
    expect((await withServer({ url }, server).run()).statuses).toEqual(['asks: passed']);
    await expect.poll(() => isListening(url), { timeout: 10_000 }).toBe(false);
  });

  it('is reused only when that is asked for', async () => {
    const url = site.serve('', '/up');
    expect((await withServer({ url, reuseExisting: true }).run()).statuses).toEqual([
      'asks: passed',
    ]);
    expect(await withServer({ url }).run()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('reuseExisting'),
    });
  });

  it.each([
    [`console.error('no database'); process.exit(3)`, undefined, /exited with 3[^]*no database/],
    ['setInterval(() => {}, 1000)', 100, /did not answer after 100 ms/],
  ])('says why %s never came up', async (server, timeout, message) => {
    const url = `http://127.0.0.1:${await freePort()}`;
    expect(await withServer({ url, timeout }, server).run()).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
