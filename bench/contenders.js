// Each contender writes a project for a workload, and says how to run it and how to see it pass.
const fs = require('node:fs');
const path = require('node:path');
const journeys = require('./journeys');

const WORK = path.join(__dirname, '.work');
const TESTS_PER_FILE = { browser: 5, unit: 50 };

const range = (count) => Array.from({ length: count }, (_, index) => index);

function writeProject(name, files) {
  const cwd = path.join(WORK, name);
  fs.rmSync(cwd, { recursive: true, force: true });
  // Tools keep their caches there, as in any installed project.
  fs.mkdirSync(path.join(cwd, 'node_modules'), { recursive: true });
  for (const [file, content] of Object.entries({ 'package.json': '{}', ...files })) {
    fs.writeFileSync(path.join(cwd, file), content);
  }
  return cwd;
}

/** `toFile` gets a file's number and its tests' numbers, and gives its name and content. */
function testFiles(count, perFile, toFile) {
  const entries = range(Math.ceil(count / perFile)).map((file) =>
    toFile(file, range(Math.min(perFile, count - file * perFile))),
  );
  return Object.fromEntries(entries);
}

function unitFiles(count) {
  const test = (number) => `it('sorts ${number}', () => {
    assert.deepStrictEqual([${number + 1}, ${number}].sort((a, b) => a - b), [${number}, ${number + 1}]);
  });`;
  return testFiles(count, TESTS_PER_FILE.unit, (file, tests) => [
    `unit${file}.test.js`,
    `const assert = require('node:assert');\ndescribe('file ${file}', () => {\n${tests.map(test).join('\n')}\n});`,
  ]);
}

function cstesting({ journey, count }, { url, chrome }) {
  const test = (number) =>
    `@CSTest async test${number}() { const { browser } = this; ${journeys[journey].cstesting} }`;
  const classFiles = () =>
    testFiles(count, TESTS_PER_FILE.browser, (file, tests) => [
      `Journey${file}Test.ts`,
      `import { CSTest, CSTestingTestBase } from 'cstesting';
      export class Journey${file}Test extends CSTestingTestBase {\n${tests.map(test).join('\n')}\n}`,
    ]);
  return {
    cwd: writeProject('cstesting', journey ? classFiles() : unitFiles(count)),
    env: { CHROME_PATH: chrome },
    args: (workers) => [
      ...[path.join(__dirname, '../bin/cstesting.js'), '--base-url', url],
      ...(workers > 1 ? ['--workers', String(workers), '--parallel', 'methods'] : []),
    ],
    success: `Passed: ${count}  Failed: 0`,
  };
}

function playwright({ journey, count }, { url, chrome }) {
  const test = (number) =>
    `test('test ${number}', async ({ page }) => { ${journeys[journey].playwright} });`;
  const config = {
    fullyParallel: true,
    reporter: [['list'], ['html', { open: 'never' }]],
    use: { baseURL: url, launchOptions: { executablePath: chrome } },
  };
  const files = testFiles(count, TESTS_PER_FILE.browser, (file, tests) => [
    `journey${file}.spec.ts`,
    `import { expect, test } from '@playwright/test';\n${tests.map(test).join('\n')}`,
  ]);
  return {
    cwd: writeProject('playwright', {
      ...files,
      'playwright.config.js': `module.exports = ${JSON.stringify(config)};`,
    }),
    args: (workers) => [require.resolve('@playwright/test/cli'), 'test', `--workers=${workers}`],
    success: `${count} passed`,
  };
}

function mocha({ count }) {
  return {
    cwd: writeProject('mocha', unitFiles(count)),
    args: () => [require.resolve('mocha/bin/mocha.js'), '*.test.js'],
    success: `${count} passing`,
  };
}

function rawCdp({ count }, { url, chrome }) {
  return {
    cwd: __dirname,
    args: (workers) => ['raw-cdp.js', chrome, url, String(count), String(workers)],
    success: `${count} done`,
  };
}

module.exports = { cstesting, playwright, mocha, rawCdp };
