import { describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { CLI, createProject } from '../support/project';

describe('init', () => {
  it.each(['commonjs', 'module'])(
    'writes tests that pass at once in a %s project, and overwrites nothing',
    async (type) => {
      const project = createProject({ 'package.json': { type } });
      expect((await project.run(['init'])).code).toBe(0);
      expect((await project.run(['run', 'tests', '--strict'])).stdout).toContain(
        'Passed: 3  Failed: 0  Skipped: 0',
      );
      project.write('tests/home.conf', 'mine');
      expect((await project.run(['init'])).stdout).toContain('Kept    tests/home.conf');
      expect(project.read('tests/home.conf')).toBe('mine');
    },
  );
});

it('doctor tries Chrome, and says what is wrong', async () => {
  const project = createProject({});
  expect(await project.run(['doctor'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/✓ Node[^]*✓ Chrome[^]*✓ Trial launch: \w*Chrome\/\d+/),
  });
  expect(await project.run(['doctor'], { env: { CHROME_PATH: 'nowhere' } })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('✗ Chrome: CHROME_PATH is "nowhere"'),
  });
  await project.expectNoLitter();
});

it('--version and --help exit with 0', async () => {
  const project = createProject({});
  expect(await project.run(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(await project.run(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Examples:'),
  });
});

it('--watch runs again just what a saved file affects, with fresh modules', async () => {
  const project = createProject({
    'word.ts': `export const word = 'first';`,
    'page.ts': `export * from './word';`,
    'a.test.ts': `import { word } from './page'; it('a', () => console.log('@ a', word));`,
    'b.test.js': `it('b', () => console.log('@ b'));`,
  });
  const { child, seen, finished } = project.start([CLI, '--watch']);
  const idleFor = (times) =>
    expect.poll(() => seen.stdout.split('Watching').length - 1, { timeout: 60_000 }).toBe(times);
  await idleFor(1);
  project.write('notes.txt', 'unrelated');
  project.write('word.ts', `export const word = 'second';`);
  await idleFor(2);
  project.write('c.test.js', `it('c', () => console.log('@ c'));`);
  await idleFor(3);
  child.kill('SIGTERM');
  expect((await finished).log).toEqual(['a first', 'b', 'a second', 'c']);
});
