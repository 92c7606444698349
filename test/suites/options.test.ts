import { availableParallelism } from 'node:os';
import { expect, it } from 'vitest';
import { createProject } from '../support/project';
import { useSite } from '../support/site';

const site = useSite();

it('a suite hands its options down, and a failing hook costs only what is behind it', async () => {
  const { statuses, test, log } = await createProject({
    'a.test.js': `
      const fail = () => { throw new Error('no'); };
      const never = () => new Promise(() => {});
      describe('options', { tags: ['outer'], timeout: 20, retries: 1, annotations: { type: 'owner' } }, () => {
        it('inherits', never);
        it('is slow', { slow: true, retries: 0 }, never);
      });
      describe('side by side', { parallel: true }, () => {
        let release;
        it('waits', () => new Promise((resolve) => (release = resolve)));
        it('releases', () => release());
      });
      describe.skipIf(() => true)('skipped', () => it('inside', fail));
      describe('before', () => {
        let count = 0;
        beforeEach(() => count++ || fail());
        afterEach(() => console.log('@ after'));
        it('blocked', () => console.log('@ blocked'));
        it('next', () => console.log('@ next'));
      });
      describe('after', () => {
        afterEach(fail);
        afterAll(fail);
        it('spoilt', () => {});
      });`,
  }).run();
  expect(statuses).toEqual([
    ...['inherits: failed', 'is slow: failed', 'waits: passed', 'releases: passed'],
    ...['inside: skipped', 'blocked: failed', 'next: passed', 'spoilt: failed', 'afterAll: failed'],
  ]);
  expect(test('inherits')).toMatchObject({
    tags: ['outer'],
    annotations: [{ type: 'owner' }],
    earlierAttempts: [{ status: 'failed' }],
    errors: [{ message: expect.stringContaining('after 20 ms') }],
  });
  expect(test('is slow').errors[0].message).toContain('after 60 ms');
  expect(log).toEqual(['after', 'next', 'after']);
});

it('a test has spies, a signal and attachments from files', async () => {
  const { statuses, test, log } = await createProject({
    'notes.txt': 'noted',
    'a.test.js': `
      const { fn, spyOn, testInfo } = require('cstesting');
      it('spies', () => {
        const cart = { total: () => 1 };
        spyOn(cart, 'total').mockImplementation(fn(() => 2));
        console.log('@', cart.total(), cart.total.mock.calls.length);
        testInfo().attach('notes', { path: 'notes.txt' });
      });
      it('aborts', () => new Promise(() => {
        const { signal } = testInfo();
        signal.addEventListener('abort', () => (globalThis.reason = signal.reason.name));
      }), 20);
      it('hears of it', () => console.log('@', globalThis.reason));`,
  }).run();
  expect(statuses).toEqual(['spies: passed', 'aborts: failed', 'hears of it: passed']);
  expect(log).toEqual(['2 1', 'TimeoutError']);
  expect(test('spies').attachments).toMatchObject([
    { name: 'notes', contentType: expect.stringContaining('text/plain'), body: btoa('noted') },
  ]);
});

it('a synchronous test that leaves a call unfinished still times out', async () => {
  const { test } = await createProject({
    'a.test.js': `
      setInterval(() => {}, 1000).unref();
      it('leaves', () => { require('cstesting').step('endless', () => new Promise(() => {})); }, 20);`,
  }).run();
  expect(test('leaves').errors[0].message).toContain('timed out after 20 ms');
});

it("Node's mock timers stall neither the browser nor a timeout", async () => {
  const { statuses } = await createProject({
    'a.test.js': `
      const { mock } = require('node:test');
      beforeEach(() => mock.timers.enable());
      afterEach(() => mock.timers.reset());
      it('browses', async () => expect(await (await require('cstesting').createBrowser()).evaluate('1')).toBe(1));
      it('hangs', () => new Promise(() => {}), 20);`,
  }).run();
  expect(statuses).toEqual(['browses: passed', 'hangs: failed']);
});

it('flags reach a browser made in beforeEach, and tags pass a flow by', async () => {
  const url = site.serve('<button>Go</button>');
  const project = createProject({
    'a.test.js': `
      let browser;
      beforeEach(async () => { browser = await require('cstesting').createBrowser({ headless: false }); });
      afterEach(() => browser.close());
      it('clicks @wanted', () => { browser.goto('${url}'); browser.click('button'); });
      it('untagged', () => {});`,
    'b.conf': `# flow\ngoto:${url}`,
  });
  const flags = '--tag wanted --headless --slow-mo 200 --trace on --workers auto';
  const { statuses, test, stdout } = await project.run(
    ['run', '.', ...flags.split(' '), '--reporter', 'dot,json'],
    { env: { DISPLAY: undefined } },
  );
  expect(statuses).toEqual(['clicks @wanted: passed', 'untagged: skipped', 'flow: passed']);
  const click = test('clicks @wanted').steps.find(({ title }) => title === 'click button');
  expect(click.picture).toEqual(expect.any(String));
  // A lower bound, which no load on the machine can break.
  expect(click.duration).toBeGreaterThan(190);
  expect(stdout).toContain(`up to ${Math.min(2 * availableParallelism(), 16)} at a time`);
  expect(stdout).not.toContain('✓');
});
