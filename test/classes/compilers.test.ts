import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { createProject, DECORATOR_KINDS, ROOT } from '../support/project';

// Each test runs two compilers and three Chromes.
vi.setConfig({ testTimeout: 300_000 });

const TSC = path.join(ROOT, 'node_modules/typescript/bin/tsc');
const TS_NODE = path.join(ROOT, 'node_modules/ts-node/dist/bin.js');

const SOURCE = `
import { AfterMethod, BeforeMethod, CSTest, CSTestClass, CSTestingOptions, CSTestingRunner, CSTestingTestBase, expect } from 'cstesting';

@CSTestClass({ abstract: true })
export abstract class Base extends CSTestingTestBase {
  protected override getBrowserOptions(): CSTestingOptions {
    return CSTestingOptions.builder().headless(true).build();
  }

  @BeforeMethod
  async open(): Promise<void> {
    await this.browser.gotoUrl('data:text/html,<title>Shop</title><h1>Hello</h1>');
  }

  @AfterMethod()
  protected done(): void {
    console.log('@ done');
  }
}

export class ShopTest extends Base {
  @CSTest({ description: 'greets', tags: ['smoke'] })
  async greets(): Promise<void> {
    await this.browser.assertThat('h1').isVisible().not.hasText('Bye');
    const sum = await this.browser.evaluate(async (a: number) => {
      const double = (n: number): number => n * 2;
      function one(): number { return 1; }
      return double(a) + (await Promise.resolve(one()));
    }, 3);
    expect(sum).toBe(7);
  }
}

void CSTestingRunner.run(ShopTest);
`;

describe.each(DECORATOR_KINDS)('one class with $kind decorators', ({ tsconfig }) => {
  it.each(['commonjs', 'module'])('passes under our CLI, ts-node and tsc, as %s', async (type) => {
    const compilerOptions = {
      ...tsconfig.compilerOptions,
      strict: true,
      // The package's own test checks our declarations.
      skipLibCheck: true,
      module: 'NodeNext',
      // Low enough for compilers to put their helpers into the evaluated function.
      target: type === 'module' ? 'ES2022' : 'ES2016',
      lib: ['ES2022'],
      types: ['node'],
      rootDir: '.',
      outDir: 'dist',
    };
    const project = createProject(
      { 'package.json': { type }, 'tsconfig.json': { compilerOptions }, 'ShopTest.ts': SOURCE },
      { installed: ['cstesting', 'typescript', 'ts-node', '@types/node'] },
    );
    const expectOnePass = ({ output, log, code }) => {
      expect(output).toContain('Passed: 1  Failed: 0  Skipped: 0  Total: 1');
      expect({ log, code }).toEqual({ log: ['done'], code: 0 });
    };

    expectOnePass(await project.run(['--class', 'ShopTest.ts']));

    const tsNode = type === 'module' ? ['--loader', 'ts-node/esm'] : [TS_NODE];
    // tsc checks the types below.
    const env = { TS_NODE_TRANSPILE_ONLY: String(type === 'commonjs') };
    expectOnePass(await project.node([...tsNode, 'ShopTest.ts'], { env }));

    expect(await project.node([TSC])).toMatchObject({ output: '', code: 0 });
    expectOnePass(await project.node(['dist/ShopTest.js']));
    await project.expectNoLitter();
  });
});
