import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { createProject, lineOf, ROOT } from '../support/project';

const PASSING = `import { CSTest } from 'cstesting';\nexport class Good { @CSTest good() {} }`;

describe.each(['commonjs', 'module'])('in a %s project', (type) => {
  it('follows extends, paths and every way to write an import, outside include', async () => {
    const { output, log } = await createProject({
      'package.json': { type },
      'base.json': `// a comment
        { "compilerOptions": { "experimentalDecorators": true, "paths": { "@pages/*": ["./lib/pages/*"] }, } }`,
      'tsconfig.json': { extends: './base.json', include: ['src'] },
      'lib/pages/home.ts': `export enum Page { Home = 'home' }`,
      'lib/a.ts': `export const a: string = 'a'; export interface Shape {}`,
      'lib/a.js': `throw new Error('a stale compiled copy');`,
      'lib/b.ts': `export default 'b';`,
      'lib/folder/index.ts': `export const c = 'c';`,
      'lib/d.cts': `export const d = 'd';`,
      'lib/lazy.ts': `export const e: string = 'e';`,
      'lib/data.json': { f: 'f' },
      'tests/ImportTest.ts': `
        import { CSTest } from 'cstesting';
        import { Page } from '@pages/home';
        import { a, Shape } from '../lib/a';
        import b from '../lib/b.js';
        import { c } from '../lib/folder';
        import { d } from '../lib/d.cjs';
        import data from '../lib/data.json';
        function legacy(...args) { console.log('@', args.length); }
        export class ImportTest {
          @CSTest @legacy async imports() {
            const { e } = await import('../lib/lazy');
            console.log('@', Page.Home, a, b, c, d, e, data.f, import.meta.url.endsWith('ImportTest.ts'));
          }
        }`,
    }).run();
    expect(log, output).toEqual(['3', 'home a b c d e f true']);
  });

  it('points stack traces at source lines', async () => {
    const source = `
      import { CSTest } from 'cstesting';
      interface Erased {
        field: string;
      }
      export class LineTest {
        @CSTest
        fails(): void {
          throw new Error('here');
        }
      }`;
    const { results } = await createProject({
      'package.json': { type },
      'a #1/LineTest.ts': source,
    }).run();
    const { location, codeFrame } = results.errors[0].error;
    expect(location).toMatchObject({ file: 'a #1/LineTest.ts', line: lineOf(source, 'throw') });
    expect(codeFrame).toMatch(/> +\d+ \| +throw new Error\('here'\)/);
  });

  it.each([
    ['a.test.ts', 'const fine = 1;\nconst broken = ;', 'Unexpected'],
    ['a.test.js', 'const fine = 1;\nconst broken = ;', 'Unexpected'],
    ['a.test.ts', 'const fine = 1;\nthrow new Error("at load");', 'at load'],
  ])('shows where %s fails to load, and runs the other files', async (name, source, message) => {
    const run = await createProject({
      'package.json': { type },
      [name]: source,
      'b.test.ts': PASSING,
    }).run();
    expect(run.statuses).toEqual(['The file does not load: failed', 'good: passed']);
    expect(run.results.errors[0].error).toMatchObject({
      message: expect.stringContaining(message),
      location: { file: name, line: 2 },
    });
    expect(run.output).toContain('> 2 |');
    expect(run.code).toBe(1);
  });

  it('names a module that is missing, without our own files', async () => {
    const run = await createProject({
      'package.json': { type },
      'a.test.ts': `import './gone';`,
    }).run();
    expect(run.results.errors[0].error.message).toMatch(/Cannot find module .*gone/);
    expect(run.output).not.toContain(path.join(ROOT, 'dist'));
  });

  it('uses the running copy of the package, and none of the project’s TypeScript', async () => {
    const project = createProject(
      {
        'package.json': { type },
        'node_modules/cstesting/index.js': `throw new Error('the other copy');`,
        'node_modules/typescript/index.js': `throw new Error('TypeScript 7');`,
        'GoodTest.ts': PASSING,
      },
      { installed: [] },
    );
    expect((await project.run()).statuses).toEqual(['good: passed']);
  });
});

it('reads sources with a byte-order mark, and in UTF-16', async () => {
  const { statuses, test } = await createProject({
    'ATest.ts': Buffer.from(`\ufeff${PASSING.replaceAll('\n', '\r\n')}`),
    'BTest.ts': Buffer.from(`\ufeff${PASSING}`, 'utf16le'),
    'c.test.ts': Buffer.from(`\ufeffit('bad', () => expect('é').toBe(1));`, 'utf16le'),
  }).run();
  expect(statuses).toEqual(['good: passed', 'good: passed', 'bad: failed']);
  expect(test('bad').errors[0].codeFrame).toContain("expect('é')");
});

it('runs a file that is reached through a link once', async () => {
  const project = createProject({ 'real/GoodTest.ts': PASSING });
  fs.symlinkSync(path.join(project.dir, 'real'), path.join(project.dir, 'link'), 'junction');
  expect((await project.run(['link', 'real'])).statuses).toEqual(['good: passed']);
});

it('compiles a file again when it or its tsconfig has changed since the last run', async () => {
  const source = (word) => `function count(...args) { console.log('@', '${word}', args.length); }
    class A { @count method() {} }
    it('loads', () => {});`;
  const project = createProject({ 'a.test.ts': source('one') });
  const logs = [(await project.run()).log, (await project.run()).log];
  project.write('a.test.ts', source('two'));
  logs.push((await project.run()).log);
  project.write('tsconfig.json', { compilerOptions: { experimentalDecorators: true } });
  logs.push((await project.run()).log);
  expect(logs.flat()).toEqual(['one 2', 'one 2', 'two 2', 'two 3']);
  expect(project.has('node_modules/.cache/cstesting')).toBe(true);
});
