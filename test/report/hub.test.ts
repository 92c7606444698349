import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ReporterHub } from '../../src/report/hub';
import { passing, runOf } from './fixtures';

async function play(reporters) {
  const complaints = [];
  const hub = new ReporterHub(reporters, (message) => complaints.push(message));
  hub.emit({ type: 'runStart', run: { total: 2, workers: 1, warnings: [] } });
  hub.emit({ type: 'testStart', test: passing('a') });
  hub.emit({ type: 'testEnd', test: passing('a') });
  hub.emit({ type: 'testAmended', test: passing('amended') });
  hub.emit({ type: 'testEnd', test: passing('b') });
  await hub.finish(runOf([]));
  return complaints;
}

test('calls each method on its reporter, and keeps amendments back', async () => {
  const reporter = {
    calls: [],
    onRunStart() {
      this.calls.push('run start');
    },
    onTestStart({ title }) {
      this.calls.push(`start ${title}`);
    },
    onTestEnd({ title }) {
      this.calls.push(`end ${title}`);
    },
    onRunEnd() {
      this.calls.push('run end');
    },
  };
  expect(await play([{}, reporter])).toEqual([]);
  expect(reporter.calls).toEqual(['run start', 'start a', 'end a', 'end b', 'run end']);
});

test('an async reporter keeps its order, and ends before the next one does', async () => {
  const calls = [];
  const slow = {
    onTestEnd: ({ title }) => sleep(title === 'a' ? 20 : 0).then(() => calls.push(title)),
    onRunEnd: () => sleep(5).then(() => calls.push('slow ended')),
  };
  await play([slow, { onRunEnd: () => calls.push('next ended') }]);
  expect(calls).toEqual(['a', 'b', 'slow ended', 'next ended']);
});

test('a reporter that throws or rejects is named once, and the others go on', async () => {
  class ChatReporter {
    onTestEnd() {
      throw new Error('no channel');
    }
  }
  const seen = [];
  const complaints = await play([
    new ChatReporter(),
    { onTestEnd: () => Promise.reject('offline') },
    { onTestEnd: ({ title }) => seen.push(title) },
  ]);
  expect(complaints).toEqual([
    'Reporter "ChatReporter" failed in onTestEnd: no channel',
    "Reporter number 2 failed in onTestEnd: 'offline'",
  ]);
  expect(seen).toEqual(['a', 'b']);
});

test('synchronous reporters end without a turn of the event loop', () => {
  const ended = [];
  const reporters = [1, 2].map((number) => ({ onRunEnd: () => ended.push(number) }));
  void new ReporterHub(reporters, () => {}).finish(runOf([]));
  expect(ended).toEqual([1, 2]);
});
