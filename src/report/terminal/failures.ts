import type { TestError, TestResult } from '../../engine/results';
import { splitMessage } from '../diff';
import { countOf, errorText, formatLocation, fullTitle } from '../format';
import { printable } from '../text';
import { indent, oneLine, type Colors } from './style';

/** Faults of the set-up, which may hit many tests alike. */
const SHARED_CAUSES = new Set(['ChromeLaunchError', 'UsageError']);

/** One failed test, or all those that one shared cause stopped. */
type Failure = [TestResult, ...TestResult[]];

export interface FailureOptions {
  colors: Colors;
  rerunCommand(test: TestResult): string | undefined;
  /** Whether the test was listed as not failed, before an error came late. */
  failedLate(test: TestResult): boolean;
}

/** A numbered block of text for each failure. */
export function describeFailures(tests: TestResult[], options: FailureOptions): string[] {
  const { bold, red } = options.colors;
  return groupByCause(tests).map((failure, index) => {
    const [first] = failure;
    const cause = sharedCause(first);
    const isOwnMistake = failure.length === 1 && cause?.name === 'UsageError' && cause.location;
    const title = failure.length > 1 ? countOf(failure.length, 'test') : fullTitle(first);
    const paragraphs =
      cause && !isOwnMistake
        ? describeCause(cause, failure, options.colors)
        : describeTest(first, options);
    const heading = bold(red(`${index + 1}) ${oneLine(title)}`));
    return [heading, ...paragraphs.map((text) => indent(text, '   '))].join('\n\n');
  });
}

function sharedCause({ errors: [primary] }: TestResult): TestError | undefined {
  return primary && SHARED_CAUSES.has(primary.name) ? primary : undefined;
}

function groupByCause(tests: TestResult[]): Failure[] {
  const failures = new Map<string | TestResult, Failure>();
  for (const test of tests) {
    if (test.status !== 'failed') continue;
    const key = sharedCause(test)?.message ?? test;
    const failure = failures.get(key);
    if (failure) failure.push(test);
    else failures.set(key, [test]);
  }
  return [...failures.values()];
}

function describeCause(cause: TestError, stopped: Failure, colors: Colors): string[] {
  const further = stopped
    .flatMap(({ errors }) => errors.slice(1))
    .filter(({ message }) => message !== cause.message);
  const distinct = new Map(further.map((error) => [error.message, error]));
  return [
    printable(cause.message),
    colors.dim(`This stopped ${countOf(stopped.length, 'test')}.${whereRaised(stopped)}`),
    ...describeFurther([...distinct.values()], colors),
  ];
}

function whereRaised(stopped: Failure): string {
  const locations = stopped.flatMap(({ errors }) => errors[0]?.location ?? []);
  const [first, ...others] = new Set(locations.map(formatLocation));
  if (!first) return '';
  const more = others.length > 0 ? ` and ${countOf(others.length, 'other place')}` : '';
  return ` It was raised at ${first}${more}.`;
}

function describeTest(test: TestResult, options: FailureOptions): string[] {
  const { colors } = options;
  const [primary, ...further] = test.errors;
  const command = options.rerunCommand(test);
  return [
    ...(options.failedLate(test) ? [colors.yellow('This error came after the test ended.')] : []),
    ...(primary ? describeError(primary, colors) : []),
    ...describeFurther(further, colors),
    ...(command ? [`${colors.dim('Rerun:')} ${colors.cyan(printable(command))}`] : []),
  ];
}

function describeFurther(errors: TestError[], colors: Colors): string[] {
  return errors.flatMap((error, index) => [
    colors.bold(`Further error ${index + 1} of ${errors.length}:`),
    ...describeError(error, colors),
  ]);
}

function describeError(error: TestError, colors: Colors): string[] {
  const paragraphs = [paintMessage(printable(errorText(error)).trimEnd(), colors)];
  if (error.codeFrame) paragraphs.push(paintCodeFrame(printable(error.codeFrame), colors));
  const stack = error.stack ?? (error.location && `at ${formatLocation(error.location)}`);
  if (stack) {
    const frames = stack.split('\n').map((frame) => colors.dim(frame.trim()));
    paragraphs.push(frames.join('\n'));
  }
  return paragraphs;
}

function paintMessage(message: string, { green, red }: Colors): string {
  const paints = { expected: green, received: red };
  return splitMessage(message)
    .map(({ text, side }) => (side ? paints[side](text) : text))
    .join('\n');
}

function paintCodeFrame(frame: string, { bold, dim, red }: Colors): string {
  const paintLine = (line: string): string => {
    if (line.startsWith('>')) return red('>') + bold(line.slice(1));
    return /^\s+\|/.test(line) ? line.replace(/\^+/, red) : dim(line);
  };
  return frame.split('\n').map(paintLine).join('\n');
}
