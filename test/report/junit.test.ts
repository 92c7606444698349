import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser';
import { attempt, failing, passing, report } from './fixtures';

const { open } = useBrowser();

/** Parses junit.xml in Chrome, and gives a function that lists the elements of a name. */
async function junit(tests) {
  const { outputDir, complaints } = await report(['junit'], tests);
  expect(complaints).toEqual([]);
  const xml = readFileSync(path.join(outputDir, 'junit.xml'), 'utf8');
  const browser = await open();
  const elements = await browser.evaluate(`
    [...new DOMParser().parseFromString(${JSON.stringify(xml)}, 'text/xml').querySelectorAll('*')]
      .map((element) => ({
        ...Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value])),
        tag: element.tagName,
        text: element.textContent,
      }))`);
  const named = (name) => elements.filter(({ tag }) => tag === name);
  expect(named('parsererror')).toEqual([]);
  return named;
}

test('holds suites, times, failures, skips, output and earlier attempts', async () => {
  const errors = [{ name: 'Error', message: 'slow' }];
  const earlierAttempts = [attempt({ status: 'failed', errors })];
  const error = { name: 'TypeError', message: 'one\ntwo', stack: 'at pays' };
  const named = await junit([
    passing('adds', { duration: 1250, output: 'hello\n' }),
    passing('ships', { suite: 'PostTest', status: 'skipped', skipReason: 'no courier' }),
    failing('pays', error, { earlierAttempts }),
    passing('ships', { suite: 'PostTest', flaky: true, earlierAttempts }),
  ]);
  expect(named('testsuites')).toMatchObject([{ tests: '4', failures: '1', time: '1.500' }]);
  expect(named('testsuite')).toMatchObject([
    { name: 'tests/cart.ts › CartTest', tests: '2', failures: '1', time: '1.262' },
    { name: 'tests/cart.ts › PostTest', tests: '2', failures: '0', skipped: '1' },
  ]);
  expect(named('testcase')[0]).toMatchObject({
    name: 'adds',
    file: 'tests/cart.ts',
    time: '1.250',
  });
  expect(named('testcase').map(({ name }) => name)).toEqual(['adds', 'pays', 'ships', 'ships (2)']);
  expect(named('failure')).toMatchObject([
    { type: 'TypeError', message: 'one', text: 'TypeError: one\ntwo\n\nat pays' },
  ]);
  expect(named('skipped')).toMatchObject([{ message: 'no courier' }]);
  expect(named('system-out')).toMatchObject([{ text: 'hello\n' }]);
  expect(named('flakyFailure')).toMatchObject([{ message: 'slow' }]);
  expect(named('rerunFailure')).toMatchObject([{ message: 'slow' }]);
});

test('stays valid, and text stays text, whatever a test prints', async () => {
  const markup = `]]> <a b="c"> &lt; &amp; &nbsp; &#0; & ' 😀`;
  const text = `${markup} \0 \ud800 \uffff \x1b[31mred \x1b[`;
  const shown = `${markup} ␀ � � red ␛[`;
  const everyCodeUnit = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  const named = await junit([
    failing(text, { message: text }, { output: text }),
    passing('prints everything', { output: everyCodeUnit.join('') }),
  ]);
  expect(named('testcase')[0].name).toBe(shown);
  expect(named('failure')).toMatchObject([{ message: shown, text: shown }]);
  expect(named('system-out')[0].text).toBe(shown);
});
