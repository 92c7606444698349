import type { XMLBuilder } from 'xmlbuilder2/lib/interfaces';
import type { AttemptResult, RunResult, TestResult } from '../engine/results';
import { UniqueNames } from '../engine/unique-names';
import { errorInFull, placeOf } from './format';
import { printable } from './text';

type Attributes = Record<string, string | number | undefined>;

/** Retries are written as Maven Surefire writes them, which Jenkins knows. */
export function renderJunit(result: RunResult): string {
  // Loaded here, so that a run without this report does not pay for it.
  const { create } = require('xmlbuilder2') as typeof import('xmlbuilder2');
  const root = add(create({ version: '1.0', encoding: 'UTF-8' }), 'testsuites', {
    name: 'CSTesting',
    ...countsOf(result.tests),
    time: inSeconds(result.duration),
  });
  for (const [name, tests] of groupBySuite(result.tests)) {
    const suite = add(root, 'testsuite', {
      name,
      ...countsOf(tests),
      time: inSeconds(tests.reduce((sum, { duration }) => sum + duration, 0)),
      // In UTC: the format has no place for a zone.
      timestamp: new Date(result.startedAt).toISOString().replace(/\.\d+Z$/, ''),
    });
    // GitLab shows only one of the tests that share a name, which could hide a failure.
    const titles = new UniqueNames();
    for (const test of tests) addTest(suite, name, { ...test, title: titles.take(test.title) });
  }
  return `${root.end({ prettyPrint: true })}\n`;
}

function groupBySuite(tests: TestResult[]): Map<string, TestResult[]> {
  const suites = new Map<string, TestResult[]>();
  for (const test of tests) {
    const name = placeOf(test) || 'The run';
    const members = suites.get(name) ?? [];
    members.push(test);
    suites.set(name, members);
  }
  return suites;
}

function countsOf(tests: TestResult[]): Attributes {
  return {
    tests: tests.length,
    failures: tests.filter(({ status }) => status === 'failed').length,
    errors: 0,
    skipped: tests.filter(({ status }) => status === 'skipped').length,
  };
}

function addTest(suite: XMLBuilder, classname: string, test: TestResult): void {
  const testCase = add(suite, 'testcase', {
    name: test.title,
    classname,
    file: test.file || undefined,
    time: inSeconds(test.duration),
  });
  if (test.status === 'skipped') add(testCase, 'skipped', { message: test.skipReason });
  if (test.status === 'failed') addText(add(testCase, 'failure', causeOf(test)), errorsOf(test));
  for (const attempt of test.earlierAttempts) {
    const retried = add(testCase, test.flaky ? 'flakyFailure' : 'rerunFailure', causeOf(attempt));
    addText(retried.ele('stackTrace'), errorsOf(attempt));
    if (attempt.output) addText(retried.ele('system-out'), attempt.output);
  }
  if (test.output) addText(testCase.ele('system-out'), test.output);
}

function causeOf({ errors: [primary] }: AttemptResult): Attributes {
  return { message: primary?.message.trim().split('\n')[0], type: primary?.name ?? 'Error' };
}

function errorsOf({ errors }: AttemptResult): string {
  return errors.map(errorInFull).join('\n\n');
}

function inSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function add(parent: XMLBuilder, name: string, attributes: Attributes): XMLBuilder {
  const child = parent.ele(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) child.att(key, forXml(String(value)));
  }
  return child;
}

function addText(element: XMLBuilder, text: string): void {
  element.txt(forXml(text));
}

/** xmlbuilder2 leaves alone what looks like an entity, so a printed `&lt;` would come back as `<`. */
function forXml(text: string): string {
  return printable(text).replaceAll('&', '&amp;');
}
