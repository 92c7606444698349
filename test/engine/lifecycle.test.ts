import { describe, expect, it } from 'vitest';
import { startCall } from '../../src/engine/call';
import { execute, fail, group, hook, test } from '../support/plans';
import { withResolvers } from '../support/site';

const never = () => new Promise(() => {});
const messages = (result) => result.errors.map((error) => error.message);

function recorder() {
  const log = [];
  const note = (name) => () => void log.push(name);
  const hooksOf = (name) =>
    Object.fromEntries(
      ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'].map((kind) => [
        kind,
        [hook(kind, note(`${name} ${kind}`))],
      ]),
    );
  const resource = { title: 'resource', acquire: () => (log.push('acquire'), note('release')) };
  return { log, note, hooksOf, resource };
}

describe('the lifecycle', () => {
  it('nests hooks and resources around each test', async () => {
    const { log, note, hooksOf, resource } = recorder();
    const inner = group('inner', [test('a', note('a'))], hooksOf('inner'));
    await execute([group('outer', [inner], { ...hooksOf('outer'), resources: [resource] })], {
      beforeAll: [hook('start', note('start'))],
      afterAll: [hook('end', note('end'))],
    });
    expect(log).toEqual([
      ...['start', 'outer beforeAll', 'inner beforeAll', 'acquire'],
      ...['outer beforeEach', 'inner beforeEach', 'a', 'inner afterEach', 'outer afterEach'],
      ...['release', 'inner afterAll', 'outer afterAll', 'end'],
    ]);
  });

  it('emits plain events, a start and an end for each test', async () => {
    const { events } = await execute([group('g', [test('a'), test('b', fail('no'))])]);
    expect(events.map(({ type, test }) => `${type} ${test.title}`)).toEqual([
      ...['testStart a', 'testEnd a', 'testStart b', 'testEnd b'],
    ]);
    expect(JSON.parse(JSON.stringify(events))).toEqual(events);
  });

  it('keeps the first error primary, and runs all teardown', async () => {
    const { log, note, resource } = recorder();
    const afterEach = [hook('one', fail('second')), hook('two', note('two'))];
    const { result } = await execute([
      group('g', [test('a', fail('first'))], { afterEach, resources: [resource] }),
    ]);
    expect(messages(result('a'))).toEqual(['first', 'second']);
    expect(log).toEqual(['acquire', 'two', 'release']);
  });

  it('gives teardown time of its own after a timeout', async () => {
    const { log, note } = recorder();
    const { result } = await execute([
      group('g', [test('a', never, { timeout: 20 })], { afterEach: [hook('h', note('after'))] }),
    ]);
    expect(messages(result('a'))).toEqual([expect.stringContaining('timed out after 20 ms')]);
    expect(log).toEqual(['after']);
  });

  it('fails a test whose synchronous code overran its timeout', async () => {
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
    const { statuses } = await execute([group('g', [test('a', block, { timeout: 10 })])]);
    expect(statuses).toEqual(['a: failed']);
  });

  it('counts every test that a failed set-up blocks, and still tears down', async () => {
    const { log, note } = recorder();
    const hooks = {
      beforeAll: [hook('setUp', fail('down'))],
      afterAll: [hook('h', note('after'))],
    };
    const { statuses, result } = await execute([
      group('g', [test('a'), group('inner', [test('b')])], hooks),
      group('other', [test('c')]),
    ]);
    expect(statuses).toEqual(['setUp: failed', 'a: skipped', 'b: skipped', 'c: passed']);
    expect(result('b').skipReason).toBe('setUp failed: down');
    expect(log).toEqual(['after']);
  });

  it('runs no hook of a group whose tests are all skipped', async () => {
    const { log, hooksOf } = recorder();
    const { statuses } = await execute([
      group('g', [test('a', fail('x'), { skip: 'no' })], hooksOf('g')),
    ]);
    expect(statuses).toEqual(['a: skipped']);
    expect(log).toEqual([]);
  });

  it.each([[undefined], [null], ['text'], [{ code: 7 }]])(
    'fails a test that throws %j',
    async (thrown) => {
      const { result } = await execute([group('g', [test('a', () => Promise.reject(thrown))])]);
      expect(messages(result('a'))).toEqual([expect.stringContaining('not an Error')]);
    },
  );
});

describe('calls that a test does not await', () => {
  const call = (work) => startCall({ title: 'call' }, work);
  const later = (work) => () => new Promise((resolve) => setImmediate(resolve)).then(work);

  it('keep the test from ending, and fail it', async () => {
    const { result } = await execute([
      group('g', [test('a', () => void call(later(fail('late'))))]),
    ]);
    expect(messages(result('a'))).toEqual(['late']);
  });

  it('change nothing when their failure is caught, even later', async () => {
    const body = async () => {
      const failing = call(later(fail('handled')));
      await later(later(later(() => {})))();
      await failing.catch(() => {});
    };
    expect((await execute([group('g', [test('a', body)])])).statuses).toEqual(['a: passed']);
  });

  it('are refused once the test has timed out', async () => {
    const nextTestRuns = withResolvers();
    const refused = withResolvers();
    const straggler = async () => {
      await nextTestRuns.promise;
      await call(async () => 'done').then(refused.resolve, (error) =>
        refused.resolve(error.message),
      );
    };
    const next = async () => {
      nextTestRuns.resolve();
      expect(await refused.promise).toContain('too late');
    };
    const { statuses } = await execute([
      group('g', [test('a', straggler, { timeout: 10 }), test('b', next)]),
    ]);
    expect(statuses).toEqual(['a: failed', 'b: passed']);
  });
});
