import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_IN_REPORTERS } from '../../src/report/built-in';
import { failing, passing, report, runOf, temporaryFolder } from './fixtures';

test('results.json is the result with a version, in a folder made for it', async () => {
  const tests = [passing('adds'), failing('pays')];
  const outputDir = path.join(temporaryFolder(), 'new', 'report');
  await report(['json'], tests, { outputDir });
  const written = JSON.parse(readFileSync(path.join(outputDir, 'results.json'), 'utf8'));
  expect(written).toEqual({ version: 1, ...runOf(tests) });
});

test('replaces its own files and leaves the rest', async () => {
  const outputDir = temporaryFolder();
  for (const name of ['notes.txt', 'report.html']) writeFileSync(path.join(outputDir, name), 'old');
  const { printed } = await report([...BUILT_IN_REPORTERS], [passing('adds')], { outputDir });
  expect(readdirSync(outputDir).sort()).toEqual([
    'junit.xml',
    'notes.txt',
    'report.html',
    'results.json',
  ]);
  expect(readFileSync(path.join(outputDir, 'report.html'), 'utf8')).toContain('adds');
  expect(printed).toContain(path.join(outputDir, 'report.html'));
});

test('a report that cannot be written is not announced, and leaves no draft', async () => {
  const outputDir = temporaryFolder();
  mkdirSync(path.join(outputDir, 'report.html'));
  const { printed, complaints } = await report(['list', 'html'], [passing('adds')], { outputDir });
  expect(complaints).toEqual([expect.stringContaining('Reporter "html" failed')]);
  expect(printed).toContain('Total: 1');
  expect(printed).not.toContain('Report:');
  expect(readdirSync(outputDir)).toEqual(['report.html']);
});

test('a name given twice makes one reporter', async () => {
  expect((await report(['list', 'list'], [])).printed.match(/Total/g)).toHaveLength(1);
});

test('an unknown name is refused with the nearest one', async () => {
  await expect(report(['htlm'], [])).rejects.toThrow('no reporter "htlm". Did you mean "html"?');
});
