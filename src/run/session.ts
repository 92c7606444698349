import { closeSync } from 'node:fs';
import { openDrivers } from '../browser/open-drivers';
import { withBrowserOptions } from '../browser/options';
import { holdPool } from '../chrome/pool';
import { describeError, TimeoutError } from '../engine/errors';
import { Execution } from '../engine/execution';
import { failingGroup, listTests, type Plan } from '../engine/plan';
import { summarize, type RunResult } from '../engine/results';
import { runOutsideScope, type Scope } from '../engine/scope';
import { blame } from '../engine/source';
import { withRequestDefaults } from '../http/defaults';
import type { ReporterHub } from '../report/hub';
import { UsageError } from '../support/usage-error';
import { chooseTests, type Choice, type Source } from './choose';
import { LOAD_TIMEOUT } from './collect';
import { concurrencyOf } from './concurrency';
import { EXIT } from './exit-code';
import { awaitStragglers, countPendingWork, forceExit, guardProcess } from './guards';
import { describeSelection } from './listing';
import { captureOutput, tolerateClosedOutput, writeToTerminal } from './output';
import { canPause, pauseOnFailure } from './pause';
import { finishReporters, openReporters } from './reporting';
import { Rerun, type Invocation } from './rerun';
import type { Settings } from './settings';
import { watchSignals } from './signals';
import { startWatchdog } from './watchdog';

const INTERRUPTED = 'The run was interrupted';

export interface SessionRequest {
  settings: Settings;
  load(): Source | Promise<Source>;
  /** True under the command line, where the process exists only for this run. */
  ownsProcess: boolean;
  invocation?: Invocation;
}

/** One run from start to end: it loads, executes, cleans up and reports. */
export function runSession(request: SessionRequest): Promise<RunResult> {
  const { browser } = request.settings;
  const baseURL = browser.forced.baseURL ?? browser.fallback.baseURL;
  const rerun = new Rerun(request.invocation);
  const run = async (): Promise<RunResult> =>
    new Session(request, await openReporters(request.settings, rerun), rerun).run();
  return runOutsideScope(() =>
    withBrowserOptions(browser, () => withRequestDefaults({ baseURL }, run)),
  );
}

class Session {
  private readonly settings: Settings;
  private readonly startedAt = new Date();
  private readonly startedTick = performance.now();
  private readonly interruption = new AbortController();
  private readonly earlyErrors: [title: string, error: unknown][] = [];
  /** Run last first, whatever has failed. */
  private readonly cleanUps: (() => unknown)[] = [];
  private choice: Choice | undefined;
  private execution: Execution | undefined;

  constructor(
    private readonly request: SessionRequest,
    private readonly reporters: ReporterHub,
    private readonly rerun: Rerun,
  ) {
    this.settings = request.settings;
  }

  async run(): Promise<RunResult> {
    const onStrayError = (title: string, error: unknown): void => {
      if (this.execution) this.execution.failRun(title, error);
      else this.earlyErrors.push([title, error]);
    };
    // It outlasts the reporters: a test's timer could still call process.exit(0) while they work.
    const unguard = guardProcess({ ownsProcess: this.request.ownsProcess, onStrayError });
    return this.runAndReport().finally(unguard);
  }

  private async runAndReport(): Promise<RunResult> {
    try {
      this.watchOver();
      const plan = await this.loadPlan();
      this.rerun.plan = plan;
      if (this.settings.list) {
        const { text, mistakes } = describeSelection(plan);
        writeToTerminal(text);
        if (mistakes.groups.length === 0) return this.result();
        await this.execute(mistakes);
      } else {
        await this.startWebServer();
        await this.execute(plan);
      }
    } finally {
      for (const cleanUp of this.cleanUps.toReversed()) await cleanUp();
    }
    const result = this.result();
    await finishReporters(this.reporters, result);
    return result;
  }

  private watchOver(): void {
    tolerateClosedOutput();
    const onEmptyLoop = (): void => this.execution?.lifecycle.failStalled();
    process.on('beforeExit', onEmptyLoop);
    const browsersBefore = new Set(openDrivers);
    const closeBrowsersLeftOpen = (): Promise<unknown> => {
      const leftOpen = [...openDrivers].filter((driver) => !browsersBefore.has(driver));
      return Promise.all(leftOpen.map((driver) => driver.closeNow()));
    };
    this.cleanUps.push(
      () => process.off('beforeExit', onEmptyLoop),
      watchSignals(
        () => this.interrupt(),
        () => forceExit(EXIT.interrupted),
      ),
      startWatchdog(Math.max(this.settings.timeout, LOAD_TIMEOUT), (scope, site) =>
        this.abandon(scope, site),
      ),
      holdPool(),
      closeBrowsersLeftOpen,
    );
  }

  private async loadPlan(): Promise<Plan> {
    this.choice = chooseTests(await this.request.load(), this.settings);
    const { plan, whyEmpty } = this.choice;
    if (whyEmpty === undefined || this.settings.passWithNoTests) return plan;
    const error = new UsageError(whyEmpty);
    if (this.request.ownsProcess) throw error;
    // A script may never look at a rejection's message, but it does see the summary.
    return { beforeAll: [], afterAll: [], groups: [failingGroup('', 'No tests', error)] };
  }

  private async startWebServer(): Promise<void> {
    const { webServer, folder } = this.settings;
    if (!webServer) return;
    const { startWebServer } = require('./web-server') as typeof import('./web-server');
    this.cleanUps.push(await startWebServer(webServer, folder, this.interruption.signal));
  }

  private async execute(plan: Plan): Promise<void> {
    const { settings, reporters } = this;
    const { signal } = this.interruption;
    const concurrency = concurrencyOf(plan, settings);
    const pauses = settings.pauseOnFailure && canPause();
    const execution = new Execution(plan, {
      ...concurrency,
      timeout: settings.timeout,
      retries: settings.retries ?? 0,
      bail: Number(settings.bail ?? 0),
      trace: settings.trace ?? 'off',
      emit: (event) => runOutsideScope(() => reporters.emit(event)),
      onFailure: pauses ? (attempt) => pauseOnFailure(attempt, signal) : undefined,
    });
    this.execution = execution;
    const { workers } = concurrency;
    const warnings = [...(this.choice?.warnings ?? [])];
    reporters.emit({
      type: 'runStart',
      run: { total: listTests(plan.groups).length, workers, warnings },
    });
    for (const [title, error] of this.earlyErrors) execution.failRun(title, error);
    if (signal.aborted) execution.interrupt(INTERRUPTED);
    this.cleanUps.push(captureOutput(workers > 1, execution.secrets));
    const pendingBefore = this.request.ownsProcess ? 0 : countPendingWork();
    await execution.run();
    if (!signal.aborted) await awaitStragglers(pendingBefore);
  }

  private interrupt(): void {
    process.stderr.write('\nInterrupted. Tearing down; press Ctrl-C again to stop at once.\n');
    this.interruption.abort();
    this.execution?.interrupt(INTERRUPTED);
  }

  /** Runs inside the endless loop, so nothing here may wait. */
  private abandon(scope: Scope | undefined, site: Error): void {
    const subject = scope ? `"${scope.attempt.setup.test.title}"` : 'Code outside any test';
    const message = `${subject} is stuck in a synchronous loop past its timeout, so the run ends here.`;
    const error = blame(new TimeoutError(message), site);
    runOutsideScope(() => {
      if (this.execution) {
        this.execution.abandon(scope?.attempt, error, `${subject} was stuck in a loop`);
        void this.reporters.finish(this.result());
      } else {
        process.stderr.write(`${message}\n${describeError(error).stack ?? ''}\n`);
      }
    });
    // Node would add "Waiting for the debugger to disconnect", meaning our own watchdog.
    process.once('exit', () => closeSync(process.stderr.fd));
    forceExit(EXIT.failed);
  }

  private result(): RunResult {
    return summarize(this.execution?.results() ?? [], {
      duration: Math.round(performance.now() - this.startedTick),
      startedAt: this.startedAt.toISOString(),
      interrupted: this.interruption.signal.aborted,
      warnings: this.choice?.warnings ?? [],
      shard: this.choice?.shard,
    });
  }
}
