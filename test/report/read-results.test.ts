import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { renderJson } from '../../src/report/json';
import { readResults } from '../../src/report/read-results';
import { UsageError } from '../../src/support/usage-error';
import { failing, passing, runOf, step, temporaryFolder } from './fixtures';

// Never update this text: every later release must open it as it is.
const VERSION_1 = `{"version":1,"passed":0,"failed":1,"skipped":0,"flaky":0,"total":1,"duration":90,
"startedAt":"2026-03-04T10:00:00.000Z","interrupted":false,"warnings":[],
"shard":{"index":1,"total":2,"fingerprint":"abc"},
"errors":[{"suite":"Cart","test":"pays","error":{"name":"Error","message":"no"}}],
"tests":[{"id":"a.ts#Cart.pays","title":"pays","suite":"Cart","file":"a.ts","tags":[],
"status":"failed","duration":80,"errors":[{"name":"Error","message":"no"}],
"steps":[{"title":"click","kind":"browser","status":"failed","start":1,"duration":5,"steps":[]}],
"output":"","attachments":[{"name":"log","contentType":"text/plain","body":"aGk="}],
"evidence":[{"url":"about:blank","consoleErrors":[],"failedRequests":[]}],
"flaky":false,"annotations":[],"earlierAttempts":[]}]}`;

function folderWith(content) {
  const folder = temporaryFolder();
  fs.writeFileSync(path.join(folder, 'results.json'), content);
  return folder;
}

test('version 1 opens, also with a byte-order mark', () => {
  const result = readResults(folderWith(`\ufeff${VERSION_1}`));
  expect({ version: 1, ...result }).toEqual(JSON.parse(VERSION_1));
});

test('what the reporter writes is read back, by file or by folder', () => {
  const result = runOf([passing('a', { steps: [step('click')] }), failing('b')]);
  const folder = folderWith(renderJson(result));
  expect(readResults(folder)).toEqual(result);
  expect(readResults(path.join(folder, 'results.json'))).toEqual(result);
});

test.each([
  ['empty', '', 'is empty'],
  ['cut short', VERSION_1.slice(0, 200), 'is not valid JSON'],
  ['an archive', 'PK\x03\x04', 'unpacked'],
  ['from another tool', 'null', 'it has no "version"'],
  ['a package.json', '{"version":"1.0.0"}', "its version is '1.0.0'"],
  ['newer', '{"version":2}', 'Update CSTesting'],
  ['without tests', VERSION_1.replace('"tests"', '"other"'), 'damaged: tests is missing'],
  [
    'damaged inside',
    VERSION_1.replace('"steps":[]', '"steps":[3]'),
    'tests[0].steps[0].steps[0] must be',
  ],
  ['of shard 3/2', VERSION_1.replace('"index":1', '"index":3'), 'at most its total'],
])('a file that is %s is refused', (_fault, content, message) => {
  const read = () => readResults(folderWith(content));
  expect(read).toThrow(UsageError);
  expect(read).toThrow(message);
});

test('a missing file is named, with how to get one', () => {
  expect(() => readResults(temporaryFolder())).toThrow(
    /no results at .*results.json.* run the tests/,
  );
});
