import path from 'node:path';
import type { RunResult } from '../engine/results';
import { suggest } from '../support/nearest';
import { UsageError } from '../support/usage-error';
import type { ReportContext } from './context';
import { renderHtml } from './html/render';
import { renderJson } from './json';
import { replaceFile } from './replace-file';
import type { Reporter } from './reporter';
import { ListReporter } from './terminal/list';

interface FileFormat {
  fileName: string;
  render(result: RunResult, context: ReportContext): string;
}

/** `writtenFiles` fills as the file reporters succeed. */
type TerminalFactory = (context: ReportContext, writtenFiles: readonly string[]) => Reporter;

/** The terminal points to the first of these that was written, so the most readable leads. */
const FILE_FORMATS: Record<string, FileFormat> = {
  html: { fileName: 'report.html', render: renderHtml },
  json: { fileName: 'results.json', render: renderJson },
};

const TERMINAL_REPORTERS: Record<string, TerminalFactory> = {
  list: (context, writtenFiles) => new ListReporter(context, writtenFiles),
};

export const BUILT_IN_REPORTERS: readonly string[] = [
  ...Object.keys(TERMINAL_REPORTERS),
  ...Object.keys(FILE_FORMATS),
];

/** Those that write files come first, so that the terminal only names a report that exists. */
export function createReporters(names: string[], context: ReportContext): Reporter[] {
  const unknown = names.find((name) => !BUILT_IN_REPORTERS.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `There is no reporter "${unknown}". ${suggest(unknown, BUILT_IN_REPORTERS)}`,
    );
  }
  const chosen = <Entry>(table: Record<string, Entry>): [string, Entry][] =>
    Object.entries(table).filter(([name]) => names.includes(name));

  const writtenFiles: string[] = [];
  const fileReporters = chosen(FILE_FORMATS).map(([name, format]): Reporter => ({
    name,
    onRunEnd(result: RunResult): void {
      const file = path.join(context.outputDir, format.fileName);
      replaceFile(file, format.render(result, context));
      writtenFiles.push(file);
    },
  }));
  const terminals = chosen(TERMINAL_REPORTERS).map(([, create]) => create(context, writtenFiles));
  return [...fileReporters, ...terminals];
}
