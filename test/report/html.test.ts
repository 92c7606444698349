import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { expect, test } from 'vitest';
import { failing, passing, report, runOf, step } from './fixtures';

async function html(tests, facts) {
  const { outputDir, complaints } = await report(['html'], tests, { result: runOf(tests, facts) });
  expect(complaints).toEqual([]);
  return readFileSync(path.join(outputDir, 'report.html'), 'utf8');
}

const dataIn = (page) => JSON.parse(/id="data">(.*?)<\/script>/s.exec(page)[1]);

test('totals, titles, statuses and messages can be read without scripts', async () => {
  const page = await html([passing('adds'), failing('pays')]);
  expect(page).toContain('Passed: 1  Failed: 1  Skipped: 0  Total: 2');
  expect(page).toContain('<b>failed</b> tests/cart.ts › CartTest › pays<pre>it broke</pre>');
  expect(page).toContain('<b>passed</b> tests/cart.ts › CartTest › adds');
});

test.each([
  ['No tests ran', [], {}],
  ['All 2 tests passed', [passing('a'), passing('b')], {}],
  ['1 test passed, 1 skipped', [passing('a'), passing('b', { status: 'skipped' })], {}],
  ['1 of 2 tests failed', [passing('a'), failing('b')], {}],
  ['Interrupted after 1 of 1 test', [passing('a')], { interrupted: true }],
])('the headline can be "%s"', async (headline, tests, facts) => {
  expect(await html(tests, facts)).toContain(`<h1>${headline}</h1>`);
});

test("users' text stays text", async () => {
  const text = '</script><!--<marquee title="x">{{ 6 * 7 }}';
  const fields = { suite: text, tags: [text], output: text, steps: [step(text)] };
  const page = await html([failing(text, { message: text }, fields)], { warnings: [text] });
  expect(page).not.toMatch(/<marquee|<!--/);
  expect(page.match(/<\/script>/g)).toHaveLength(2);
  expect(dataIn(page).tests[0]).toMatchObject({ title: text, output: text });
});

test('refers to nothing outside itself, and lets only its own script run', async () => {
  const page = await html([passing('adds')]);
  expect(page).not.toMatch(/(?:src|href)="(?!#|data:)|@import|url\((?!"data:)/);
  const [, script] = /<script type="module">(.*?)<\/script>/s.exec(page);
  const hash = createHash('sha256').update(script).digest('base64');
  expect(page).toContain("default-src 'none'");
  expect(page).toContain(`script-src 'sha256-${hash}'`);
  // The files share one scope, where a name declared twice would be an error.
  expect(() => new Script(script)).not.toThrow();
});

test('holds the evidence of a failure, and a repeated screenshot once', async () => {
  const seen = { url: 'about:blank', consoleErrors: ['oops'], failedRequests: ['500 /pay'] };
  const fields = { evidence: [{ ...seen, screenshot: 'UElDVFVSRQ==' }], output: '\x1b[31mred' };
  const page = await html([failing('a', {}, fields), failing('b', {}, fields)]);
  const { tests, shared } = dataIn(page);
  expect(tests[1]).toMatchObject({
    evidence: [seen],
    output: 'red',
    rerun: 'cstesting tests/cart.ts',
  });
  expect(shared[tests[1].evidence[0].screenshot]).toBe('UElDVFVSRQ==');
  expect(page.split('UElDVFVSRQ==')).toHaveLength(2);
});

test('stacks leave out the working folder, as a path and as a URL', async () => {
  const stack = `  at pays (${path.resolve('a.js')}:1:2)\n  at ${pathToFileURL('b.mjs')}:3:4`;
  const [{ errors }] = dataIn(await html([failing('pays', { stack })])).tests;
  expect(errors[0].stack).toBe('at pays (a.js:1:2)\nat b.mjs:3:4');
});

test('10,000 tests of ten steps stay under 3 MB, and one failure among them shows', async () => {
  const steps = Array.from({ length: 10 }, (_, index) => step(`click('#item-${index}')`));
  const tests = Array.from({ length: 9_999 }, (_, index) => passing(`case ${index}`, { steps }));
  const page = await html([...tests, failing('the last')]);
  expect(page.length).toBeLessThan(3_000_000);
  expect(page).toContain('"title":"case 9998","status":"passed"');
  expect(page).toContain('› the last<pre>');
  expect(page).toContain('<b>99%</b>');
});
