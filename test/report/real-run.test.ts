// One real run, whose reports are then opened in Chrome.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser';
import { createProject } from '../support/project';

const { site, open } = useBrowser();

const MARKUP = '</script><img src=x onerror=alert(1)>{{ 6 * 7 }}';
const CART = '<input id=secret type=password><script>console.error("no " + "stock")</script>';

const suite = (url) => `
const { createBrowser, describe, expect, it, step, testInfo } = require('cstesting');
describe('Shop', () => {
  it('pays @smoke', async () => {
    testInfo().annotate('issue', 'https://tracker.test/SHOP-1');
    const browser = await createBrowser();
    await step('Open the cart', () => browser.goto('${url}'));
    await step('Close the banner', async () => { throw new Error('none'); }).catch(() => {});
    await browser.type('#secret', 'hunter' + 2222);
    const body = await browser.screenshot();
    for (const side of ['actual', 'difference', 'expected']) {
      testInfo().attach('cart (' + side + ')', { body, contentType: 'image/png' });
    }
    await step('Check the total', () => browser.click('#missing', { timeout: 200 }));
  });
  it(${JSON.stringify(MARKUP)}, () => {
    console.log('a\\0b ' + 'x'.repeat(2_000_000));
    testInfo().attach('huge.bin', { body: Buffer.alloc(11 * 1024 * 1024) });
    const circle = {};
    circle.self = circle;
    throw circle;
  });
  let tries = 0;
  it('counts', { retries: 1 }, () => expect(++tries).toBe(2));
  it('adds @smoke', () => {});
  it('ships', () => testInfo().skip('no courier'));
});`;

const titlesIn = (browser) =>
  browser.evaluate(`[...document.querySelectorAll('.test-title')].map((row) => row.textContent)`);
const focusedText = (browser) => browser.evaluate('document.activeElement.textContent');

async function checkFailure(browser) {
  const pays = browser.locator('.test').first();
  const failingStep = await pays.locator('.failing-step').textContent();
  expect(failingStep).toMatch(/^Check the total › .*#missing/);
  expect(await pays.locator('.step.caught').textContent()).toContain('Close the banner');
  expect(await pays.locator('.address').textContent()).toContain(site.origin);
  expect(await pays.textContent()).toMatch(/Console errors.*no stock/s);
  expect(await pays.locator('.facts a').getAttribute('href')).toBe('https://tracker.test/SHOP-1');
  await expect
    .poll(() => browser.evaluate(`document.querySelector('.page img').naturalWidth`))
    .toBe(1280);

  const sides = await browser.evaluate(`[...document.querySelectorAll('.comparison figure')]
    .map((figure) => [figure.textContent, figure.offsetTop])`);
  expect(sides.map(([side]) => side)).toEqual(['expected', 'actual', 'difference']);
  expect(new Set(sides.map(([, top]) => top)).size).toBe(1);
  expect(await pays.locator('.comparison a').first().getAttribute('download')).toBe(
    'cart (expected).png',
  );
}

async function checkBadInput(browser) {
  const text = await browser.locator('.test').nth(1).textContent();
  for (const part of [MARKUP, 'a␀b', 'more characters were cut', 'Circular', 'huge.bin']) {
    expect(text).toContain(part);
  }
  expect(await browser.evaluate(`document.querySelector('img[src=x]')`)).toBeNull();
}

async function checkStepsAndFilmstrip(browser) {
  await browser.locator('.step-group > summary').first().pressKey('Enter');
  await browser.assertThat(browser.locator('.step-group').first()).hasText('goto');

  const caption = browser.locator('.stage figcaption');
  await browser.assertThat(caption).hasText('#missing');
  await browser.locator('.thumbnail').first().click();
  await browser.assertThat(caption).hasText(/^1 of \d+: goto/);
  await browser.locator('.thumbnail').first().pressKey('ArrowRight');
  await browser.assertThat(caption).hasText(/^2 of \d+: .*#secret/);

  await browser.locator('.stage .picture').pressKey('Enter');
  await browser.assertThat('#viewer img').isVisible();
  await browser.locator('#viewer button').pressKey('Escape');
  await browser.assertThat('#viewer').not.isVisible();
}

async function checkFilters(browser) {
  await browser.click('[data-status=skipped]');
  expect(await titlesIn(browser)).toEqual(['ships']);
  await browser.locator('[data-status=flaky]').pressKey('Enter');
  expect(await titlesIn(browser)).toEqual(['counts']);
  await browser.locator('.test > summary').pressKey('Enter');
  await browser.assertThat('.message').hasText('Received: 1');
  await browser.locator('.attempts button').nth(1).click();
  await browser.assertThat('.message').not.isVisible();

  await browser.click('[data-status=all]');
  await browser.locator('#tag').select('smoke');
  expect(await titlesIn(browser)).toEqual(['pays', 'adds']);
  await browser.locator('.test > summary').first().pressKey('ArrowDown');
  expect(await focusedText(browser)).toContain('adds');
  await browser.locator('#tag').select('');
}

async function checkSortingAndSearch(browser, tests) {
  await browser.locator('#order').select('fastest');
  const byDuration = tests.toSorted((a, b) => a.duration - b.duration);
  expect(await titlesIn(browser)).toEqual(
    byDuration.map(({ title }) => title.replace(' @smoke', '')),
  );

  await browser.locator('#theme').pressKey('/');
  expect(await browser.evaluate('document.activeElement.id')).toBe('query');
  await browser.type('#query', 'COURIER');
  expect(await titlesIn(browser)).toEqual(['ships']);
  await browser.reload();
  await browser.assertThat('#matches').hasText('Showing 1 of 5');
}

async function checkDarkPhone(url) {
  const browser = await open(undefined, {
    viewport: { width: 375, height: 700 },
    colorScheme: 'dark',
  });
  await browser.goto(url);
  expect(await browser.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(375);
  const redOfText = async () =>
    Number(/\d+/.exec(await browser.evaluate('getComputedStyle(document.body).color')));
  expect(await redOfText()).toBeGreaterThan(200);
  await browser.click('#theme');
  expect(await redOfText()).toBeLessThan(60);
}

test('the report of a real run explains it, by pointer and keyboard, with no request', async () => {
  const project = createProject({
    'shop.test.js': suite(site.serve(CART)),
  });
  const run = await project.run(['--trace', 'retain-on-failure', '--reporter', 'html,json']);
  expect(run.code).toBe(1);
  expect(run.stdout).toContain('Passed: 2  Failed: 2  Skipped: 1  Total: 5');
  const page = project.read('report/report.html');
  expect(page).not.toContain('hunter2222');

  // Served, a relative address would reach the site too.
  const url = site.serve((_request, response) => response.end(page));
  site.requests.length = 0;
  const browser = await open();
  await browser.goto(url);
  await checkFailure(browser);
  await checkBadInput(browser);
  await checkStepsAndFilmstrip(browser);
  await checkFilters(browser);
  expect(site.requests).toEqual([new URL(url).pathname]);
  expect(await browser.evaluate(`performance.getEntriesByType('resource').length`)).toBe(0);

  await browser.goto(pathToFileURL(path.join(project.dir, 'report', 'report.html')).href);
  await checkSortingAndSearch(browser, run.results.tests);
  await checkDarkPhone(url);
});

test('an output folder that cannot be made costs neither the summary nor the exit code', async () => {
  const project = createProject({
    plain: 'a file',
    'a.test.js': `require('cstesting').it('fails', () => { throw new Error('it broke'); });`,
  });
  const run = await project.run(['--output', 'plain/report', '--reporter', 'html,junit']);
  expect(run.code).toBe(1);
  expect(run.stdout).toMatch(/it broke[^]*Passed: 0 {2}Failed: 1/);
  expect(run.stdout).not.toContain('Report:');
  expect(run.stderr).toMatch(/Reporter "html" failed[^]*Reporter "junit" failed/);
});
