import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';

const installed = ['cstesting', 'typescript', 'ts-node', '@types/node'];
const METADATA = {
  'tsconfig.json': {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, types: ['node'] },
  },
  'MetaTest.ts': `import { CSTest } from 'cstesting';
    export class MetaTest {
      @CSTest named(): string {
        console.log('@', (Reflect as any).getMetadata('design:returntype', this, 'named')?.name);
        return '';
      }
    }`,
};

describe('the ts-node loader', () => {
  it.each(['commonjs', 'module'])(
    'checks types in a %s project, those of the globals too',
    async (type) => {
      const files = {
        'package.json': { type },
        'tsconfig.json': { compilerOptions: { strict: true, types: ['cstesting/globals'] } },
        'bad.test.ts': `it('bad', () => {\n  const n: number = 'text';\n});`,
        'good.test.ts': `it.each([[1, 'a']])('good', (n, text) => expect(text.repeat(n)).toBe('a'));`,
      };
      const { statuses, results, output } = await createProject(files, { installed }).run([
        '--loader',
        'ts-node',
      ]);
      expect(statuses, output).toEqual(['The file does not load: failed', 'good: passed']);
      expect(results.errors[0].error).toMatchObject({
        message: expect.stringContaining('TS2322'),
        location: { line: 2 },
      });
    },
  );

  it('is the default for emitDecoratorMetadata', async () => {
    const { log, output } = await createProject(METADATA, { installed }).run();
    expect(log, output).toEqual(['String']);
  });

  it('is done without, with a warning, where it is only the default', async () => {
    const { stdout, code } = await createProject(METADATA).run();
    expect(stdout).toContain('emitDecoratorMetadata has no effect');
    expect(code).toBe(0);
  });

  it.each([
    [{}, 'npm install --save-dev ts-node'],
    [
      { 'node_modules/typescript/package.json': { version: '7.0.1' } },
      "this project's TypeScript 7.0.1",
    ],
  ])('explains why it cannot be used', async (files, message) => {
    const run = await createProject({ ...METADATA, ...files }).run(['--loader', 'ts-node']);
    expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});
