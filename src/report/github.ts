import path from 'node:path';
import type { RunResult, TestError, TestResult } from '../engine/results';
import type { ReportContext } from './context';
import { errorInFull, fullTitle } from './format';
import type { Reporter } from './reporter';
import { printable } from './text';

type Properties = Record<string, string | number | undefined>;

/** Annotations for GitHub Actions. They wait for the end, since a late error can fail a test. */
export class GithubReporter implements Reporter {
  readonly name = 'github';

  constructor(private readonly context: ReportContext) {}

  onRunEnd({ tests, warnings }: RunResult): void {
    const commands = [
      ...tests.flatMap(annotationsOf),
      ...warnings.map((warning) => command('warning', { title: 'CSTesting' }, warning)),
    ];
    // A command counts only at the start of a line, and a test may have left one unfinished.
    if (commands.length > 0) this.context.write(`\n${commands.join('\n')}\n`);
  }
}

/** A zero-width space keeps GitHub from obeying a title or message that looks like a command. */
export function withoutCommands(text: string): string {
  return text.replace(/^([^\S\n]*:)(?=:)|##(?=\[)/gm, '$&\u200B');
}

function annotationsOf(test: TestResult): string[] {
  if (test.status === 'failed') return [annotate('error', fullTitle(test), test, test.errors)];
  if (!test.flaky) return [];
  const errors = test.earlierAttempts.at(-1)?.errors ?? [];
  return [annotate('warning', `Flaky: ${fullTitle(test)}`, test, errors)];
}

function annotate(level: string, title: string, test: TestResult, errors: TestError[]): string {
  const location = errors.find((error) => error.location)?.location;
  const file = location?.file ?? test.file;
  const properties = {
    file: file ? fromRepositoryRoot(file) : undefined,
    line: location?.line,
    col: location?.column,
    title,
  };
  return command(level, properties, errors.map(errorInFull).join('\n\n'));
}

/** The run may have started in a folder below the root. */
function fromRepositoryRoot(file: string): string {
  const root = process.env.GITHUB_WORKSPACE;
  return root ? path.relative(root, path.resolve(file)).replaceAll(path.sep, '/') : file;
}

function command(name: string, properties: Properties, message: string): string {
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escape(String(value), /[%\n:,]/g)}`);
  return `::${name} ${pairs.join(',')}::${escape(message, /[%\n]/g)}`;
}

/** `printable` has turned every carriage return into a line feed. */
function escape(text: string, special: RegExp): string {
  return printable(text).replace(special, encodeURIComponent);
}
