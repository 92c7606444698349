import { CSTest, CSTestingRunner, CSTestingTestBase } from 'cstesting';
import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';

/** Applies the decorator as `experimentalDecorators` would. */
function withTests(type, ...names) {
  for (const name of names) {
    CSTest(type.prototype, name, Object.getOwnPropertyDescriptor(type.prototype, name));
  }
  return type;
}

const SILENT = { reporters: [], setExitCode: false };

describe('CSTestingRunner.run', () => {
  it('works inside a Vitest test, and resolves to the result', async () => {
    class Inline extends CSTestingTestBase {
      async passes() {
        await this.browser.goto('data:text/html,<title>Hi</title>');
        await this.browser.assertThat().hasTitle('Hi');
      }
      fails() {
        this.browser.click('#absent', { timeout: 0 });
      }
    }
    const result = await CSTestingRunner.run(withTests(Inline, 'passes', 'fails'), SILENT);
    expect(result).toMatchObject({ passed: 1, failed: 1, skipped: 0, total: 2 });
    expect(result.errors).toMatchObject([{ suite: 'Inline', test: 'fails' }]);
    expect(process.exitCode).toBeUndefined();
  });

  it('fails on a class with no tests', async () => {
    const result = await CSTestingRunner.run(class Empty {}, SILENT);
    expect(result.errors[0].error.message).toBe(
      'Empty has no tests. Put @CSTest on one of its methods.',
    );
  });

  it('names an unknown option, and an instance given for a class', async () => {
    await expect(CSTestingRunner.run([], { headles: true })).rejects.toThrow(
      'Did you mean "headless"?',
    );
    await expect(CSTestingRunner.run(new CSTestingTestBase())).rejects.toThrow('not an instance');
  });

  it.each([
    ['{}', 1, true],
    ['{ setExitCode: false }', 0, true],
    ['{ reporters: [] }', 1, false],
  ])('with %s ends by itself with code %i', async (options, code, reports) => {
    const project = createProject({
      'main.js': `
        const { CSTest, CSTestingRunner } = require('cstesting');
        class Failing { async fails() { await this.browser.url(); throw new Error('no'); } }
        CSTest(Failing.prototype, 'fails', { value: Failing.prototype.fails });
        CSTestingRunner.run(Failing, ${options});`,
    });
    const run = await project.node(['main.js']);
    expect(run.code).toBe(code);
    expect([run.output !== '', project.has('report/report.html')]).toEqual([reports, reports]);
    await project.expectNoLitter();
  });

  it('does not run twice, or hang, when a module awaits it under the CLI', async () => {
    const { log, code } = await createProject({
      'OnceTest.mts': `import { CSTest, CSTestingRunner } from 'cstesting';
        export class OnceTest { @CSTest once() { console.log('@ ran'); } }
        await CSTestingRunner.run(OnceTest);`,
    }).run();
    expect({ log, code }).toEqual({ log: ['ran'], code: 0 });
  });
});
