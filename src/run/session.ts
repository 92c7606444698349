import { openDrivers } from '../browser/driver';
import { withBrowserOptions } from '../browser/options';
import { holdPool } from '../chrome/pool';
import { Execution } from '../engine/execution';
import { failingGroup, listTests, type Plan } from '../engine/plan';
import { summarize, type RunResult } from '../engine/results';
import { runOutsideScope } from '../engine/scope';
import { withRequestDefaults } from '../http/defaults';
import type { ReporterHub } from '../report/hub';
import { UsageError } from '../support/usage-error';
import { chooseTests, type Source } from './choose';
import { guardProcess } from './guards';
import { describeSelection } from './listing';
import { captureOutput, writeToTerminal } from './output';
import { openReporters } from './reporting';
import type { Settings } from './settings';

export interface SessionRequest {
  settings: Settings;
  load(): Source | Promise<Source>;
  /** True under the command line, where the process exists only for this run. */
  ownsProcess: boolean;
}

/** One run from start to end: it loads, executes, cleans up and reports. */
export function runSession(request: SessionRequest): Promise<RunResult> {
  const { browser } = request.settings;
  const baseURL = browser.forced.baseURL ?? browser.fallback.baseURL;
  const run = (): Promise<RunResult> => new Session(request).run();
  return runOutsideScope(() =>
    withBrowserOptions(browser, () => withRequestDefaults({ baseURL }, run)),
  );
}

class Session {
  private readonly settings: Settings;
  private readonly startedAt = new Date();
  private readonly interruption = new AbortController();
  private readonly earlyErrors: [title: string, error: unknown][] = [];
  /** Run last first, whatever has failed. */
  private readonly cleanUps: (() => unknown)[] = [];
  private warnings: string[] = [];
  private execution: Execution | undefined;

  constructor(private readonly request: SessionRequest) {
    this.settings = request.settings;
  }

  async run(): Promise<RunResult> {
    const reporters = openReporters(this.settings);
    try {
      this.guard();
      const plan = await this.loadPlan();
      if (this.settings.list) {
        writeToTerminal(describeSelection(plan));
        return this.result();
      }
      await this.startWebServer();
      await this.execute(plan, reporters);
    } finally {
      for (const cleanUp of this.cleanUps.toReversed()) await cleanUp();
    }
    const result = this.result();
    await reporters.finish(result);
    return result;
  }

  private guard(): void {
    const onStrayError = (title: string, error: unknown): void => {
      if (this.execution) this.execution.failRun(title, error);
      else this.earlyErrors.push([title, error]);
    };
    const browsersBefore = new Set(openDrivers);
    const closeBrowsersLeftOpen = (): Promise<unknown> =>
      Promise.all(
        [...openDrivers]
          .filter((driver) => !browsersBefore.has(driver))
          .map((driver) => driver.closeNow()),
      );
    this.cleanUps.push(
      guardProcess({ ownsProcess: this.request.ownsProcess, onStrayError }),
      holdPool(),
      closeBrowsersLeftOpen,
    );
  }

  private async loadPlan(): Promise<Plan> {
    const { plan, warnings, whyEmpty } = chooseTests(await this.request.load(), this.settings);
    this.warnings = warnings;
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

  private async execute(plan: Plan, reporters: ReporterHub): Promise<void> {
    const execution = new Execution(plan, {
      workers: 1,
      parallelGroups: false,
      parallelTests: false,
      timeout: this.settings.timeout,
      retries: 0,
      bail: 0,
      trace: 'off',
      emit: (event) => runOutsideScope(() => reporters.emit(event)),
    });
    this.execution = execution;
    const total = listTests(plan.groups).length;
    reporters.emit({ type: 'runStart', run: { total, workers: 1, warnings: [...this.warnings] } });
    for (const [title, error] of this.earlyErrors) execution.failRun(title, error);
    this.cleanUps.push(captureOutput(false, execution.secrets));
    await execution.run();
  }

  private result(): RunResult {
    return summarize(this.execution?.results() ?? [], {
      duration: Date.now() - this.startedAt.getTime(),
      startedAt: this.startedAt.toISOString(),
      interrupted: this.interruption.signal.aborted,
      warnings: this.warnings,
    });
  }
}
