import { expect, it } from 'vitest';
import { createProject, IMPORTS } from '../support/project';

/** Runs the project, then the command that it prints for its one failure. */
async function rerun(files, args = []) {
  const project = createProject(files);
  const { stdout } = await project.run(args);
  const [, command] = /Rerun: npx cstesting (.*)$/m.exec(stdout);
  const words = command.match(/'[^']*'|"[^"]*"|\S+/g);
  return project.run(words.map((word) => word.replace(/^['"]|['"]$/g, '')));
}

it('chooses the failure alone, whatever its title holds', async () => {
  const { statuses } = await rerun({
    'a.test.js': `it('two (2)\\nlines', () => { throw new Error('no'); }); it('two', () => {});`,
  });
  expect(statuses).toEqual(['two (2)\nlines: failed']);
});

it('keeps the config file, and what the test needs from other files', async () => {
  const { statuses, log, test } = await rerun(
    {
      'other.json': { retries: 1 },
      'shop/SetUpTest.ts': `${IMPORTS} export class SetUp { @BeforeSuite seed() { console.log('@ seeded'); } }`,
      'shop/LoginTest.ts': `${IMPORTS} export class Login { @CSTest({ groups: 'login' }) signsIn() {} @CSTest other() {} }`,
      'shop/CartTest.ts': `${IMPORTS} export class Cart {
        @CSTest({ dependsOnGroups: 'login' }) pays() { throw new Error('no'); }
        @CSTest paysLater() {}
      }`,
      'elsewhere.test.js': `throw new Error('not in this run');`,
    },
    ['shop', '--config', 'other.json'],
  );
  expect(statuses.toSorted()).toEqual(['pays: failed', 'signsIn: passed']);
  expect(log).toEqual(['seeded']);
  expect(test('pays').earlierAttempts).toHaveLength(1);
});
