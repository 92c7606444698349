import path from 'node:path';
import type { RunResult } from '../engine/results';
import { suggest } from '../support/nearest';
import { replaceFile } from '../support/replace-file';
import { UsageError } from '../support/usage-error';
import type { ReportContext } from './context';
import { GithubReporter, withoutCommands } from './github';
import { renderHtml } from './html/render';
import { renderJson, RESULTS_FILE } from './json';
import { renderJunit } from './junit';
import type { Reporter } from './reporter';
import { DotReporter } from './terminal/dot';
import { ListReporter } from './terminal/list';
import { SummaryReporter } from './terminal/summary';

export const HTML_FILE = 'report.html';

interface FileFormat {
  fileName: string;
  render(result: RunResult, context: ReportContext): string;
}

/** The terminal points to the first of these that was written, so the most readable leads. */
const FILE_FORMATS: Record<string, FileFormat> = {
  html: { fileName: HTML_FILE, render: renderHtml },
  json: { fileName: RESULTS_FILE, render: renderJson },
  junit: { fileName: 'junit.xml', render: renderJunit },
};

export const BUILT_IN_REPORTERS: readonly string[] = [
  'list',
  'dot',
  'github',
  ...Object.keys(FILE_FORMATS),
];

/**
 * The reporters of these names, and the summary unless the run has no reporter at all. Those that
 * write files come first, so that the summary only names a report that exists.
 */
export function createReporters(
  names: string[],
  context: ReportContext,
  hasCustomReporters = false,
): Reporter[] {
  const unknown = names.find((name) => !BUILT_IN_REPORTERS.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `There is no reporter "${unknown}". ${suggest(unknown, BUILT_IN_REPORTERS)}`,
    );
  }
  if (names.length === 0 && !hasCustomReporters) return [];

  const writtenFiles: string[] = [];
  const formats = Object.entries(FILE_FORMATS).filter(([name]) => names.includes(name));
  const fileReporters = formats.map(([name, format]): Reporter => ({
    name,
    onRunEnd(result: RunResult): void {
      const file = path.join(context.outputDir, format.fileName);
      replaceFile(file, format.render(result, context));
      writtenFiles.push(file);
    },
  }));
  return [...fileReporters, ...terminalReporters(names, context, writtenFiles)];
}

function terminalReporters(
  names: string[],
  context: ReportContext,
  writtenFiles: readonly string[],
): Reporter[] {
  const isForGithub = names.includes('github');
  const forPeople: ReportContext = isForGithub
    ? { ...context, write: (text) => context.write(withoutCommands(text)) }
    : context;
  const reporters: Reporter[] = [];
  // The two would write into each other's lines.
  if (names.includes('list')) reporters.push(new ListReporter(forPeople));
  else if (names.includes('dot')) reporters.push(new DotReporter(forPeople));
  if (isForGithub) reporters.push(new GithubReporter(context));
  return [...reporters, new SummaryReporter(forPeople, writtenFiles)];
}
