import fs from 'node:fs';
import path from 'node:path';
import { createBrowser } from 'cstesting';
import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';
import { startRemoteChrome } from '../support/remote-chrome';
import { freePort, useSite } from '../support/site';

const site = useSite();
const onLinux = process.platform === 'linux';

const TWO_TESTS = {
  'TwoTest.ts': `${IMPORTS}
    export class TwoTest extends CSTestingTestBase {
      @CSTest one() { this.browser.goto('about:blank'); }
      @CSTest two() { this.browser.goto('about:blank'); }
    }`,
};

function expectOneMessage({ output, code }, ...parts) {
  for (const part of parts) expect(output.split(part), output).toHaveLength(2);
  expect(output).not.toMatch(/^\s+at /m);
  expect(code).toBe(1);
}

describe('a Chrome that cannot be had', () => {
  it('names a CHROME_PATH that leads nowhere', async () => {
    const project = createProject(TWO_TESTS);
    expectOneMessage(
      await project.run([], { env: { CHROME_PATH: 'nowhere' } }),
      'CHROME_PATH is "nowhere"',
    );
    await project.expectNoLitter();
  });

  it.runIf(onLinux)('says how to install one', async () => {
    const env = { PATH: '', CHROME_PATH: '' };
    expectOneMessage(
      await createProject(TWO_TESTS).run([], { env }),
      'sudo apt-get install chromium',
    );
  });

  it.runIf(onLinux).each([
    ['echo "No usable sandbox!" >&2; exit 5', 'No usable sandbox!', "args: ['--no-sandbox']"],
    ['echo "requires the chromium snap" >&2; exit 1', 'requires the chromium snap', '.deb package'],
    ['exit 0', 'it exited with code 0', 'set CHROME_PATH'],
  ])("shows Chrome's own words and a remedy for: %s", async (script, words, remedy) => {
    const project = createProject({ ...TWO_TESTS, chrome: `#!/bin/sh\n${script}` });
    const CHROME_PATH = path.join(project.dir, 'chrome');
    fs.chmodSync(CHROME_PATH, 0o755);
    expectOneMessage(await project.run([], { env: { CHROME_PATH } }), words, remedy);
    await project.expectNoLitter();
  });

  it.runIf(onLinux)('explains a headed run with no display', async () => {
    const project = createProject(TWO_TESTS);
    const env = { DISPLAY: undefined, WAYLAND_DISPLAY: undefined, CHROME_PATH: '' };
    expectOneMessage(await project.run(['--headed'], { env }), 'xvfb-run');
    await project.expectNoLitter();
  });

  it('names an address at which none answers', async () => {
    const port = await freePort();
    await expect(createBrowser({ port })).rejects.toThrow(
      `No Chrome answered at http://127.0.0.1:${port}`,
    );
  });
});

describe('a running Chrome', () => {
  it('is used by port or address, with a context for each browser, and left running', async () => {
    const { port, wsEndpoint } = await startRemoteChrome();
    const url = site.serve('<button onclick="document.cookie = `a=1`">Set</button>');
    for (const options of [{ port }, { wsEndpoint }]) {
      const browser = await createBrowser(options);
      await browser.goto(url);
      expect(await browser.evaluate('document.cookie')).toBe('');
      await browser.click('button');
      expect(await browser.evaluate('document.cookie')).toBe('a=1');
      await browser.close();
    }
    const targets = await (await fetch(`http://127.0.0.1:${port}/json/list`)).json();
    expect(targets.map((target) => target.url)).not.toContain(url);
  });
});

describe('a script', () => {
  it('ends by itself, and its Chrome with it, though it never closes the browser', async () => {
    const project = createProject({
      'script.mjs': `import { createBrowser } from 'cstesting';
        const browser = await createBrowser();
        browser.goto('data:text/html,<title>Hi</title>');
        console.log('@', await browser.title());`,
    });
    expect(await project.node(['script.mjs'])).toMatchObject({ log: ['Hi'], code: 0 });
    await project.expectNoLitter();
  });

  it('fails at its line when a call that nobody awaits fails', async () => {
    const project = createProject({
      'script.mjs': `import { createBrowser } from 'cstesting';
        const browser = await createBrowser();
        browser.click('#absent', { timeout: 0 });
        await browser.close();`,
    });
    const { code, stderr } = await project.node(['script.mjs']);
    expect(stderr).toContain('script.mjs:3');
    expect(code).toBe(1);
    await project.expectNoLitter();
  });

  it('keeps cookies in a userDataDir', async () => {
    const userDataDir = path.join(createProject({}).dir, 'profile');
    const url = site.serve('');
    const visit = async () => {
      const browser = await createBrowser({ userDataDir });
      await browser.goto(url);
      const found = await browser.evaluate(
        `const found = document.cookie; document.cookie = 'a=1; max-age=600'; found`,
      );
      await browser.close();
      return found;
    };
    expect([await visit(), await visit()]).toEqual(['', 'a=1']);
  });
});
