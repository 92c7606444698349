// Every ```ts and ```js block in README.md and docs/*.md is type-checked, and run by the CLI with
// the demo shop as its base URL. In the code, http://localhost:3000 stands for that shop.
//
// - A block with an import or a require() is a whole file. With a top-level await it is an ES module.
// - Any other is the body of a test that has `browser` and every value that the package exports. It
//   starts on the shop's home page or, if the block before it is ```html, on that page.
// - A ```conf block is run as a flow.
// - A comment on the line above a block changes what is done with it:
//     <!-- fails -->            It must fail. If the next block is ```text, the error must contain it.
//     <!-- file: pages/A.ts --> It is saved under that name for the other blocks of its page, in
//                               any language. An .html file is served beside the ```html pages.
//     <!-- types only -->       It is not run. Use this rarely.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startShop } from '../../examples/demo-shop/server';
import { createProject, ROOT } from '../support/project';
import { useSite } from '../support/site';
import { examplesOf } from './examples';
import { anchorsOf, linksOf, PAGES } from './markdown';

const TSC = path.join(ROOT, 'node_modules/typescript/bin/tsc');
const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'Node20',
    types: ['node'],
    strict: true,
    checkJs: true,
    noImplicitOverride: true,
    skipLibCheck: true,
    noEmit: true,
  },
};

// One example is an audit, which may wait its turn behind those of other test files.
vi.setConfig({ testTimeout: 600_000 });

const site = useSite();
let shop;
let examples;

beforeAll(async () => {
  shop = await startShop();
  examples = PAGES.flatMap((page) => examplesOf(page, { shopUrl: shop.url, serve: site.serve }));
});

afterAll(() => shop.close());

function createExamplesProject() {
  const files = Object.fromEntries(examples.map(({ file, source }) => [file, source]));
  return createProject(
    { ...files, 'tsconfig.json': TSCONFIG },
    { installed: ['cstesting', '@types/node'] },
  );
}

/** Undefined if the example did what its page says. */
function problemWith({ file, mustFail, expectedError = '' }, run) {
  const entries = run.results.tests.filter((entry) => entry.file === file);
  const errors = entries.flatMap((entry) => entry.errors.map(({ message }) => message)).join('\n');
  if (mustFail) {
    if (!errors) return 'It is meant to fail, but it did not.';
    return errors.includes(expectedError) ? undefined : `It fails in another way:\n${errors}`;
  }
  if (errors) return errors;
  const hasRun =
    entries.length > 0 ? entries.some(({ status }) => status === 'passed') : run.log.includes(file);
  return hasRun ? undefined : 'It did not run.';
}

test('the examples type-check under strict', async () => {
  const { output, code } = await createExamplesProject().node([TSC]);
  expect(output).toBe('');
  expect(code).toBe(0);
});

test('the examples do what their pages say', async () => {
  const runnable = examples.filter(({ isRun }) => isRun);
  const files = runnable.map(({ file }) => file);
  const run = await createExamplesProject().run([...files, '--base-url', shop.url]);
  expect(run.results?.passed, run.output).toBeGreaterThan(0);

  const problems = runnable.flatMap((example) => {
    const problem = problemWith(example, run);
    return problem ? [`${example.place}: ${problem}`] : [];
  });
  expect(problems).toEqual([]);
  const failures = run.results.tests.filter(({ status }) => status === 'failed');
  expect(failures.filter(({ file }) => !files.includes(file))).toEqual([]);
});

test('relative links lead to a file, and to a heading in it', () => {
  const links = PAGES.flatMap((page) => linksOf(page).map((link) => ({ page, link })));
  const broken = links.filter(({ page, link }) => {
    const [file, anchor] = decodeURI(link).split('#');
    const target = file ? path.join(path.dirname(page), file) : page;
    if (!fs.existsSync(path.join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(target).includes(anchor);
  });
  expect(links).not.toEqual([]);
  expect(broken).toEqual([]);
});
