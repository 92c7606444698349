import { Command } from 'commander';
import { packagePath } from '../support/package-root';
import { checkCommand, testCommand, type Flags } from './commands';
import { addRunFlags, choice, collect, wholeNumber } from './flags';

type Perform = (args: string[], flags: Flags) => number | Promise<number>;

const EXAMPLES = `
Examples:
  cstesting init                           write a first test of each kind
  cstesting                                run the classes and suites in this folder
  cstesting run tests                      run its .conf flows as well
  cstesting --class CheckoutTest#pays --headed
  cstesting --tag smoke --workers auto --retries 1
  cstesting --shard 2/4 --reporter dot,json,junit
  cstesting audit https://shop.test --min performance=90

Exit codes: 0 nothing failed, 1 something did, 2 bad usage or no test, 130 interrupted.`;

/** Commands that most runs do not need are loaded when they are called. */
const lazily = {
  init: (): Perform => (require('./init') as typeof import('./init')).initCommand,
  doctor: (): Perform => (require('./doctor') as typeof import('./doctor')).doctorCommand,
  audit: (): Perform => (require('./audit') as typeof import('./audit')).auditCommand,
  serve: (): Perform => (require('./serve') as typeof import('./serve')).serveCommand,
  mergeReports: (): Perform =>
    (require('./merge-reports') as typeof import('./merge-reports')).mergeReportsCommand,
  showReport: (): Perform =>
    (require('./show-report') as typeof import('./show-report')).showReportCommand,
};

export function buildProgram(setExitCode: (code: number) => void): Command {
  const { version } = require(packagePath('package.json')) as { version: string };
  const action = (load: () => Perform) =>
    async function (this: Command): Promise<void> {
      setExitCode(await load()(this.args, this.optsWithGlobals()));
    };

  const program = new Command('cstesting')
    .description('Runs test classes, describe/it suites and .conf flows in a real Chrome.')
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand(true)
    .addHelpText('after', EXAMPLES)
    .argument('[paths...]', 'files, folders or globs (default: the working folder)');
  addRunFlags(program).action(action(() => (paths, flags) => testCommand(paths, flags, false)));

  const run = program
    .command('run')
    .description('run tests, and also the .conf flows in folders')
    .argument('[paths...]', 'files, folders or globs');
  addRunFlags(run).action(action(() => (paths, flags) => testCommand(paths, flags, true)));

  program
    .command('check')
    .description('look for mistakes in flows, without running them')
    .argument('<paths...>', 'flows, folders or globs')
    .option('--strict', 'a line that is no step is an error')
    .action(action(() => checkCommand));

  program
    .command('init')
    .description('write a first test of each kind')
    .action(action(lazily.init));
  program
    .command('doctor')
    .description('check Node and Chrome, with a trial launch')
    .action(action(lazily.doctor));

  program
    .command('show-report')
    .description('open the last report in your browser')
    .argument('[folder]', 'the output folder (default: report)')
    .action(action(lazily.showReport));

  program
    .command('merge-reports')
    .description('make one report from those of all shards')
    .argument('<folders...>', "the shards' output folders, or a folder that holds them")
    .option('--output <folder>', 'where the report goes (default: report)')
    .option('--reporter <names>', 'as for a run', collect)
    .action(action(lazily.mergeReports));

  program
    .command('audit')
    .description('run Lighthouse on pages')
    .argument('<urls...>')
    .option(
      '--min <category=score>',
      'exit with 1 under this score, such as performance=90',
      collect,
    )
    .addOption(choice('--device <kind>', 'default: mobile', ['mobile', 'desktop']))
    .option('--output <folder>', 'where the reports go (default: report)')
    .action(action(lazily.audit));

  program
    .command('serve')
    .description('run Lighthouse audits as a queued service, with a page')
    .option('--port <n>', 'default: PORT, else 8080', wholeNumber)
    .option(
      '--host <address>',
      'default: 127.0.0.1; any other needs CSTESTING_TOKEN and --allow-host',
    )
    .option('--allow-host <pattern>', 'a host that audits may reach, such as *.shop.test', collect)
    .option('--store <folder>', 'for jobs and reports (default: .cstesting/audits)')
    .option('--redis <url>', 'keep them in Redis instead')
    .option('--worker', 'with --redis: only perform jobs')
    .option('--audit-timeout <ms>', 'for one try at a page (default: 180000)', wholeNumber)
    .action(action(lazily.serve));
  return program;
}
