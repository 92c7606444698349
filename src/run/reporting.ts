import { createReporters } from '../report/built-in';
import { ReporterHub } from '../report/hub';
import { writeToTerminal } from './output';
import { rerunCommand } from './rerun';
import type { Settings } from './settings';

export function openReporters({ reporters, outputDir }: Settings): ReporterHub {
  const names = reporters.filter((reporter) => typeof reporter === 'string');
  const custom = reporters.filter((reporter) => typeof reporter !== 'string');
  const columns = process.stdout.isTTY ? process.stdout.columns : undefined;
  const builtIn = createReporters(names, {
    outputDir,
    write: writeToTerminal,
    columns,
    rerunCommand,
  });
  return new ReporterHub([...builtIn, ...custom], (message) =>
    process.stderr.write(`${message}\n`),
  );
}
