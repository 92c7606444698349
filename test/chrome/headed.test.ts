import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { CLI, createProject, IMPORTS } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();
const hasXvfb = !spawnSync('xvfb-run', ['--help']).error;

it.runIf(hasXvfb || process.env.CI)('runs headed under Xvfb', async () => {
  const popup = site.serve('<h1>Popup</h1>');
  const frame = site.serveCrossSite('<input type="checkbox">');
  const page = site.serve(
    `<input><a target="_blank" href="${popup}">Open</a><iframe src="${frame}"></iframe>`,
  );
  const project = createProject({
    'HeadedTest.ts': `${IMPORTS}
      export class HeadedTest extends CSTestingTestBase {
        @CSTest async journey() {
          this.browser.goto('${page}');
          expect(await this.browser.evaluate('navigator.userAgent')).not.toContain('Headless');
          expect(await this.browser.evaluate('[innerWidth, innerHeight]')).toEqual([1280, 720]);
          this.browser.click('a');
          (await this.browser.waitForNewTab()).assertThat('h1').hasText('Popup');
          this.browser.type('input', 'behind the popup');
          this.browser.frame('iframe').check('input');
          this.browser.screenshot();
        }
        @CSTest second() { this.browser.goto('${page}'); }
      }`,
  });
  const args = ['--auto-servernum', process.execPath, CLI, '--headed'];
  const { statuses, output } = await project.node(args, {
    command: 'xvfb-run',
    env: { CHROME_PATH: '' },
  });
  expect(statuses, output).toEqual(['journey: passed', 'second: passed']);
  await project.expectNoLitter();
});
