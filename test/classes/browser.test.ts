import { describe, expect, it } from 'vitest';
import { createProject, IMPORTS, lineOf } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();

describe.each(['context', 'process'])('with isolation: %s', (isolation) => {
  it("lets nothing survive from one test's browser to the next", async () => {
    let downloads = 0;
    site.serve('<title>App</title>', '/');
    site.serve((_request, response) => {
      response.writeHead(200, { 'content-type': 'text/javascript' }).end('');
    }, '/worker.js');
    site.serve((_request, response) => {
      response.writeHead(200, { 'cache-control': 'max-age=3600' }).end(String(++downloads));
    }, '/cached');
    const project = createProject({
      'FreshTest.ts': `${IMPORTS}
        const inspect = async () => ({
          cookie: document.cookie,
          local: localStorage.length,
          session: sessionStorage.length,
          databases: (await indexedDB.databases()).length,
          caches: (await caches.keys()).length,
          workers: (await navigator.serviceWorker.getRegistrations()).length,
          download: await (await fetch('/cached')).text(),
          confirmed: confirm('?'),
        });
        export class FreshTest extends CSTestingTestBase {
          @BeforeMethod open() { this.browser.goto('/'); }
          @AfterMethod async show() {
            const tabs = (await this.browser.getTabs()).length;
            console.log('@', JSON.stringify({ ...(await this.browser.evaluate(inspect)), tabs }));
          }
          @CSTest async litters() {
            await this.browser.evaluate(async () => {
              document.cookie = 'a=1; max-age=3600';
              localStorage.a = sessionStorage.a = 1;
              await new Promise((done) => (indexedDB.open('db').onsuccess = done));
              await caches.open('cache');
              await navigator.serviceWorker.register('/worker.js');
              await fetch('/cached');
              open('/');
            });
            await this.browser.waitForNewTab();
            await this.browser.setDialogHandler(() => ({ accept: false }));
          }
          @CSTest looks() {}
        }`,
    });
    const { log, output } = await project.run([
      '--base-url',
      site.origin,
      '--isolation',
      isolation,
    ]);
    const some = { local: 1, session: 1, databases: 1, caches: 1, workers: 1 };
    const none = { local: 0, session: 0, databases: 0, caches: 0, workers: 0 };
    expect(
      log.map((line) => JSON.parse(line)),
      output,
    ).toEqual([
      { ...some, cookie: 'a=1', download: '1', confirmed: false, tabs: 2 },
      { ...none, cookie: '', download: '2', confirmed: true, tabs: 1 },
    ]);
    await project.expectNoLitter();
  });

  it('starts one Chrome for the run, or one for each test that uses it', async () => {
    const project = createProject({
      'CountTest.ts': `${IMPORTS}
        import { readdirSync } from 'node:fs';
        const show = () => console.log('@', readdirSync(process.env.TMPDIR).filter((name) => /-\\d+-/.test(name)).join() || 'none');
        export class CountTest extends CSTestingTestBase {
          @CSTest async one() { await this.browser.url(); show(); }
          @CSTest async two() { await this.browser.url(); show(); }
        }`,
    });
    const { log } = await project.run(['--isolation', isolation]);
    expect(log).not.toContain('none');
    expect(new Set(log).size).toBe(isolation === 'context' ? 1 : 2);

    project.write(
      'CountTest.ts',
      project.read('CountTest.ts').replaceAll('await this.browser.url();', ''),
    );
    expect((await project.run(['--isolation', isolation])).log).toEqual(['none', 'none']);
  });
});

describe('a test with no await', () => {
  const FORM = `<title>Form</title><form action="/thanks"><input name="user"><button>Send</button></form>`;
  const source = `${IMPORTS}
    export class JavaTest extends CSTestingTestBase {
      @BeforeMethod open() { this.browser.gotoUrl('/form'); }
      @CSTest right() {
        this.browser.type('name=user', 'ann');
        this.browser.click('text=Send');
        this.browser.assertThat().hasURL('**/thanks?user=ann').hasTitle('Thanks');
        this.browser.assertThat('h1').isVisible().hasText('Thank you');
      }
      @CSTest wrong() {
        this.browser.type('name=user', 'never');
        this.browser.assertThat().hasTitle('Other', { timeout: 200 }).hasURL('/form');
        this.browser.click('text=Send');
      }
      @CSTest async caught() {
        await this.browser.click('#absent', { timeout: 100 }).catch(() => {});
        this.browser.assertThat('button').isVisible();
      }
      @CSTest promiseInExpect() {
        expect(this.browser.isVisible('#absent')).toBeTruthy();
      }
      @CSTest inAHelper() {
        (async () => {
          await this.browser.title();
          await this.browser.click('#helper', { timeout: 100 });
        })();
      }
      @CSTest inACallback() {
        this.browser.title().then((title) => expect(title).toBe('Wrong'));
      }
      @CSTest unawaitedResolves() {
        expect(this.browser.title()).resolves.toBe('Also wrong');
      }
      @CSTest promiseOfAHelper() {
        const isShown = async () => this.browser.isVisible('#absent');
        expect(isShown()).not.toBe(false);
      }
      @CSTest loopOverAPromise() {
        const rows = this.browser.locator('tr').all();
        for (let at = 0; at < rows.length; at++);
      }
      @CSTest meantAsAPromise() {
        expect(Promise.resolve()).toBeDefined();
      }
      @CSTest soft() {
        this.browser.verifyThat('button').hasText('Missed one', { timeout: 100 });
        this.browser.verifyThat().hasTitle('Missed two', { timeout: 100 });
        this.browser.type('name=user', 'went on');
      }
    }`;

  it('passes when right, and fails at the right line when wrong', async () => {
    site.serve(FORM, '/form');
    site.serve('<title>Thanks</title><h1>Thank you</h1>', '/thanks');
    const run = await createProject({ 'JavaTest.ts': source }).run(['--base-url', site.origin]);
    const failedLines = run.results.tests.map((test) => [
      test.title,
      ...test.errors.map((error) => error.location?.line),
    ]);
    expect(failedLines, run.output).toEqual([
      ['right'],
      ['wrong', lineOf(source, "'Other'")],
      ['caught'],
      ['promiseInExpect', lineOf(source, 'toBeTruthy')],
      ['inAHelper', lineOf(source, '#helper')],
      ['inACallback', lineOf(source, "'Wrong'")],
      ['unawaitedResolves', lineOf(source, 'Also wrong')],
      ['promiseOfAHelper', lineOf(source, 'isShown())')],
      ['loopOverAPromise', lineOf(source, 'rows.length')],
      ['meantAsAPromise'],
      ['soft', lineOf(source, 'Missed one'), lineOf(source, 'Missed two')],
    ]);
    expect(site.requests.join()).not.toContain('user=never');
    expect(run.test('promiseInExpect').errors[0].message).toContain('await is missing');
    expect(run.test('soft').steps.at(-1)).toMatchObject({
      title: 'type name=user "went on"',
      status: 'passed',
    });
    expect(run.test('wrong').evidence).toMatchObject([
      { url: `${site.origin}/form`, screenshot: expect.stringMatching(/^iVBOR/) },
    ]);
  });
});

it("keeps a timed-out test away from the next test's browser, steps and output", async () => {
  const { test, statuses, output } = await createProject({
    'SlowTest.ts': `${IMPORTS}
      let wake, report;
      const woken = new Promise((resolve) => (wake = resolve));
      const reported = new Promise((resolve) => (report = resolve));
      export class SlowTest extends CSTestingTestBase {
        @CSTest({ timeout: 50 }) async slow() {
          await woken;
          console.log('from the straggler');
          await this.browser.close();
          await this.browser.goto('data:,intruder').catch((error) => report(error.message));
        }
        @CSTest async next() {
          await this.browser.goto('data:,own');
          wake();
          expect(await reported).toContain('too late');
          expect(await this.browser.url()).toBe('data:,own');
        }
      }`,
  }).run();
  expect(statuses, output).toEqual(['slow: failed', 'next: passed']);
  expect(test('next').steps.map((step) => step.title)).toEqual(['goto data:,own', 'url']);
  expect(output).not.toContain('from the straggler');
});

it("takes each option from the command line, then the runner's argument, then the class", async () => {
  const project = createProject({
    'OptionsTest.ts': `${IMPORTS}
      class OptionsTest extends CSTestingTestBase {
        protected getBrowserOptions() {
          return CSTestingOptions.builder().baseURL('http://127.0.0.1:1').viewport({ width: 500, height: 400 }).assertionTimeout(123).build();
        }
        @CSTest async options() {
          await this.browser.goto('/');
          console.log('@', await this.browser.evaluate('innerWidth'));
          await this.browser.assertThat('#absent').isVisible();
        }
      }
      CSTestingRunner.run(OptionsTest, { baseURL: 'http://127.0.0.1:2', viewport: { width: 600, height: 400 } });`,
  });
  const { log, results } = await project.run(['--base-url', site.origin]);
  expect(log).toEqual(['600']);
  expect(results.errors.map(({ error }) => error.message)).toEqual([
    expect.stringContaining('123 ms'),
  ]);
});
