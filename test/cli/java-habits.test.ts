import { expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';

it("lets no test vanish for one of Java's habits", async () => {
  const { statuses, results, log } = await createProject({
    'TestBase.ts': `${IMPORTS} export abstract class TestBase { @CSTest inherited() {} }`,
    'OkTest.ts': `${IMPORTS} import { TestBase } from './TestBase';
      export class OkTest extends TestBase {
        @AfterMethod({ alwaysRun: true }) after() { console.log('@ after'); }
      }`,
    'ScriptTest.ts': `// Test it by hand\nimport { createBrowser } from 'cstesting';\nthrow createBrowser;`,
    'old.test.ts': `/*\nimport { By } from 'cstesting';\n*/`,
    'LoginIT.ts': `${IMPORTS} export class LoginIT { @CSTest signsIn() {} }`,
    'CartTest.ts': `\n\nimport { expect, Test } from 'cstesting';\nexport class CartTest { @Test adds() {} }`,
  }).run();
  expect(statuses).toEqual(['The file does not load: failed', 'inherited: passed']);
  expect(results.errors[0].error).toMatchObject({
    message: 'cstesting has no Test. Use @CSTest.',
    location: { file: 'CartTest.ts', line: 2 },
  });
  expect(results.warnings).toEqual([expect.stringMatching(/^LoginIT\.ts has tests that do not/)]);
  expect(log).toEqual(['after']);
});

it('takes help as a command', async () => {
  expect(await createProject({}).run(['help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Examples:'),
  });
  expect((await createProject({}).run(['help', 'nothing'])).code).toBe(2);
});
