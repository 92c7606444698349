import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();
const baseline = (name, file = 'LookTest.ts') =>
  `__screenshots__/${file}/${name}-${process.platform}.png`;

/** Never the same twice, unless animations, the caret and the clock are dealt with. */
const restlessPage = (
  colour,
  width = 100,
) => `<style>@keyframes spin { to { rotate: 1turn } }</style>
  <div id="card" style="width: ${width}px; height: 60px; background: ${colour}"></div>
  <div style="width: 50px; height: 50px; background: black; animation: spin 1.3s infinite"></div>
  <input autofocus><p id="clock" style="width: 300px"></p><div style="height: 900px"></div>
  <script>setInterval(() => (clock.textContent = Math.random()), 10)</script>`;

describe('matchesScreenshot', () => {
  it('writes a missing baseline and fails, then compares, and replaces it only when asked', async () => {
    const project = createProject({
      'cstesting.config.json': { baseUrl: site.origin, viewport: { width: 400, height: 300 } },
      'LookTest.ts': `${IMPORTS}
        const timeout = Number(process.env.WAIT ?? 60000);
        export class LookTest extends CSTestingTestBase {
          @BeforeMethod open() { this.browser.goto('/look'); this.browser.assertThat('#clock').not.isEmpty(); }
          @CSTest page() { this.browser.assertThat().matchesScreenshot('page', { mask: ['#clock'], fullPage: true, timeout }); }
          @CSTest card() { this.browser.assertThat('#card').matchesScreenshot('card', { timeout }); }
          @CSTest tolerant() { this.browser.assertThat().matchesScreenshot('tolerant', { mask: this.browser.locator('#clock'), maxDiffRatio: 0.2, timeout }); }
        }`,
    });
    const messages = ({ results }) =>
      results.errors.map(({ test, error }) => `${test}: ${error.message}`);
    site.serve(restlessPage('red'), '/look');
    const first = await project.run(['--retries', '1']);
    expect(messages(first)).toEqual(
      ['page', 'card', 'tolerant'].map((name) =>
        expect.stringContaining(`saved as ${baseline(name)}`),
      ),
    );
    expect(messages(await project.run())).toEqual([]);

    const stored = project.read(baseline('page'));
    site.serve(restlessPage('blue', 120), '/look');
    const changed = await project.run([], { env: { WAIT: '0' } });
    expect(messages(changed)).toEqual([
      expect.stringMatching(/^page: .*\d+ pixels differ[^]*--update-snapshots/),
      expect.stringContaining('the picture is 120×60, but the baseline is 100×60'),
    ]);
    expect(changed.test('page').attachments.map(({ name }) => name)).toEqual([
      'page (expected)',
      'page (actual)',
      'page (difference)',
    ]);
    expect(project.read(baseline('page'))).toBe(stored);

    project.write(baseline('card'), 'no picture');
    expect(messages(await project.run(['-g', 'card']))).toEqual([
      expect.stringContaining('the baseline is damaged'),
    ]);
    expect(project.read(baseline('card'))).toBe('no picture');

    expect((await project.run(['--update-snapshots'])).code).toBe(0);
    expect(messages(await project.run())).toEqual([]);
  }, 240_000);

  it('masks just what is drawn, in a scrolling box and on a phone', async () => {
    const project = createProject({
      'mask.test.js': `
        const { createBrowser } = require('cstesting');
        const changesUnseen = async (name, options, html) => {
          const browser = await createBrowser(options);
          await browser.goto('data:text/html,' + html);
          const check = () => browser.assertThat().matchesScreenshot(name, { mask: 'p', timeout: 0 });
          await check().catch(() => {});
          await browser.evaluate("document.querySelector('b').textContent = 'Changed'");
          console.log('@', name, await check().then(() => true, () => false));
        };
        it('masks', async () => {
          await changesUnseen('below', {}, '<div style="height: 50px; overflow: auto"><p style="height: 250px"></p></div><b>Same</b>');
          await changesUnseen('inside', { device: 'iPhone SE' }, '<meta name="viewport" content="width=device-width, initial-scale=1"><div style="width: 900px; height: 200px"></div><p><b>Same</b></p>');
        });`,
    });
    expect((await project.run()).log).toEqual(['below false', 'inside true']);
  });

  it('is a flow step, and takes no name that is a path', async () => {
    const project = createProject({
      'look.conf':
        '# good\ngoto:data:text/html,<h1>Hi</h1>\nassertScreenshot=home\n# bad\ngoto:about:blank\nassertScreenshot=../out',
    });
    await project.run(['look.conf']);
    const { statuses, results } = await project.run(['look.conf']);
    expect(statuses).toEqual(['good: passed', 'bad: failed']);
    expect(results.errors[0].error.message).toContain('fit for a file');
    expect(project.has(baseline('home', 'look.conf'))).toBe(true);
  });
});

it('keeps credentials out of every report', async () => {
  const secrets = ['basic-password', 'bearer-token-123', 'cookie-token-0123456789', 'url-password'];
  const url = site.serve(({ headers }, response) =>
    response.end(`${headers.authorization} ${headers.cookie}`),
  );
  const project = createProject({
    'cstesting.config.json': {
      reporter: 'list,html,json,junit',
      httpCredentials: { username: 'ann', password: secrets[0] },
      headers: { Authorization: `Bearer ${secrets[1]}` },
      storageState: { cookies: [{ name: 'id', value: secrets[2], domain: '127.0.0.1' }] },
    },
    'LeakTest.ts': `${IMPORTS} export class LeakTest extends CSTestingTestBase {
      @CSTest leaks() {
        this.browser.goto('${url.replace('//', `//ann:${secrets[3]}@`)}');
        this.browser.assertThat('body').hasText('${secrets[0]}', { timeout: 0 });
      }
    }`,
  });
  const { output } = await project.run();
  const written =
    output +
    ['results.json', 'report.html', 'junit.xml']
      .map((file) => project.read(`report/${file}`))
      .join();
  expect(output).toContain('Received: "Bearer •••••• id=••••••"');
  expect(secrets.filter((secret) => written.includes(secret))).toEqual([]);
});
