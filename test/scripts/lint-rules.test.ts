import { spawnSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import type { ESLint } from 'eslint';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { repository, temporaryProject } from './temporary-project';

const LAYER = 'import-x/no-restricted-paths';
const CYCLE = 'import-x/no-cycle';

const uses = (target: string) => `import { value } from '${target}'; export const copy = value;`;
const usesType = (target: string) => `import type { T } from '${target}'; export type U = T;`;
const requires = (target: string) => `export const lazy = (): unknown => require('${target}');`;
const imports = (target: string) => `export const lazy = (): unknown => import('${target}');`;
const EXPORTS = 'export const value: number = 1; export type T = number;';

const TARGETS = [
  'index',
  'cli/target',
  'suites/target',
  'engine/target',
  'injected/target',
  'injected/protocol',
  'support/target',
  'unlisted/target',
];

/** A file under src/, its text, and the rules that must reject it. */
const CASES: [string, string, string[]][] = [
  ['browser/downward', uses('../engine/target'), []],
  ['browser/upward', uses('../cli/target'), [LAYER]],
  ['browser/upward-type', usesType('../cli/target'), [LAYER]],
  ['browser/upward-require', requires('../cli/target'), [LAYER]],
  ['browser/upward-dynamic', imports('../cli/target.js'), [LAYER]],
  ['browser/nested/upward', uses('../../cli/target'), [LAYER]],
  ['browser/public-api', uses('../index'), [LAYER]],
  ['cli/unlisted-folder', uses('../unlisted/target'), [LAYER]],
  ['classes/other-front-end', uses('../suites/target'), [LAYER]],
  ['engine/own-folder', uses('./target'), []],
  ['engine/folder-below', uses('../support/target'), [LAYER]],
  ['injected/folder-below', uses('../support/target'), [LAYER]],
  ['browser/page-type', usesType('../injected/target'), []],
  ['browser/page-protocol', uses('../injected/protocol'), []],
  ['browser/page-code', uses('../injected/target'), ['no-restricted-imports']],
  ['browser/page-code-require', requires('../injected/target'), ['no-restricted-syntax']],
  ['run/cycle-a', uses('./cycle-b') + EXPORTS, [CYCLE]],
  ['run/cycle-b', uses('./cycle-a') + EXPORTS, [CYCLE]],
  ['run/type-cycle-a', uses('./type-cycle-b') + EXPORTS, []],
  ['run/type-cycle-b', usesType('./type-cycle-a') + EXPORTS, []],
  ['cli/exits', 'process.exit(1);', []],
  ['run/exits', 'process.exit(1);', ['no-restricted-properties']],
  ['run/any', 'export type T = any;', ['@typescript-eslint/no-explicit-any']],
  ['run/floating', 'Promise.resolve();', ['@typescript-eslint/no-floating-promises']],
  ['run/untyped', 'export function f() {}', ['@typescript-eslint/explicit-function-return-type']],
];

let project: string;
let results: ESLint.LintResult[];

beforeAll(() => {
  project = temporaryProject(['eslint.config.js', 'tsconfig.json', 'src/injected/tsconfig.json'], {
    ...Object.fromEntries(TARGETS.map((name) => [`src/${name}.ts`, EXPORTS])),
    ...Object.fromEntries(CASES.map(([name, text]) => [`src/${name}.ts`, text])),
  });
  const modules = path.join(repository, 'node_modules');
  symlinkSync(modules, path.join(project, 'node_modules'), 'junction');
  const eslint = spawnSync(
    process.execPath,
    [path.join(modules, 'eslint/bin/eslint.js'), '--format', 'json', 'src'],
    { cwd: project, encoding: 'utf8' },
  );
  if (!eslint.stdout) throw new Error(eslint.stderr);
  results = JSON.parse(eslint.stdout);
}, 120_000);

afterAll(() => rmSync(project, { recursive: true, force: true }));

test.each(CASES)('src/%s.ts, `%s`, breaks %j', (name, _text, rules) => {
  const result = results.find(({ filePath }) => filePath === path.join(project, `src/${name}.ts`));
  expect(result?.messages.map(({ ruleId }) => ruleId)).toEqual(rules);
});
