import { expect, it } from 'vitest';
import { createProject } from '../support/project';

it("runConfigFile resolves to the result, writes the report, and overrides the file's headed", async () => {
  const project = createProject({
    'shop.conf': 'headed=true\n# greets\ngoto:data:text/html,<h1>Hi</h1>\nassertText=h1=Hi',
    'main.js': `require('cstesting').runConfigFile('shop.conf', { headless: true }).then(({ passed, total }) => console.log('@', passed, total));`,
  });
  const { log, code } = await project.node(['main.js'], { env: { DISPLAY: undefined } });
  expect([log, code, project.has('report/report.html')]).toEqual([['1 1'], 0, true]);
});

it('a reporter is loaded from a module, and a module that is none is refused', async () => {
  const project = createProject({
    'a.test.js': `it('a', () => {});`,
    'listener.ts': `export default class { onTestEnd({ title, status }) { console.log('@', title, status); } }`,
    'other.js': 'module.exports = {};',
  });
  const { log, stdout } = await project.run(['--reporter', './listener.ts']);
  expect(log).toEqual(['a passed']);
  expect(stdout).toContain('Passed: 1');
  expect(await project.run(['--reporter', 'other.js'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is no reporter'),
  });
});
