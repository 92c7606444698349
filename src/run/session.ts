import { openDrivers } from '../browser/driver';
import { withBrowserOptions } from '../browser/options';
import { holdPool } from '../chrome/pool';
import { Execution } from '../engine/execution';
import { failingGroup, listTests, type Plan } from '../engine/plan';
import { summarize, type RunResult } from '../engine/results';
import { runOutsideScope } from '../engine/scope';
import { select, type Selection } from '../engine/select';
import { UsageError } from '../support/usage-error';
import { guardProcess } from './guards';
import { captureOutput } from './output';
import { openReporters } from './reporting';
import type { Settings } from './settings';

/** The tests of a run, wherever they come from. */
export interface Source extends Selection {
  plan: Plan;
  /** What to say if it has none. */
  whyEmpty: string;
}

export interface SessionRequest {
  settings: Settings;
  load(): Source | Promise<Source>;
  /** True under the command line, where the process exists only for this run. */
  ownsProcess: boolean;
}

/** One run from start to end: it loads, executes, cleans up and reports. */
export function runSession(request: SessionRequest): Promise<RunResult> {
  const run = (): Promise<RunResult> => new Session(request).run();
  return runOutsideScope(() => withBrowserOptions(request.settings.browser, run));
}

class Session {
  private readonly startedAt = new Date();
  private readonly earlyErrors: [title: string, error: unknown][] = [];
  private execution: Execution | undefined;

  constructor(private readonly request: SessionRequest) {}

  async run(): Promise<RunResult> {
    const { settings, ownsProcess } = this.request;
    const reporters = openReporters(settings);
    const browsersBefore = new Set(openDrivers);
    const releasePool = holdPool();
    const unguard = guardProcess({
      ownsProcess,
      onStrayError: (title, error) => {
        if (this.execution) this.execution.failRun(title, error);
        else this.earlyErrors.push([title, error]);
      },
    });
    let execution: Execution;
    try {
      const plan = await this.loadPlan();
      execution = new Execution(plan, {
        workers: 1,
        parallelGroups: false,
        parallelTests: false,
        timeout: settings.timeout,
        retries: 0,
        bail: 0,
        trace: 'off',
        emit: (event) => runOutsideScope(() => reporters.emit(event)),
      });
      this.execution = execution;
      const total = listTests(plan.groups).length;
      reporters.emit({ type: 'runStart', run: { total, workers: 1, warnings: [] } });
      for (const [title, error] of this.earlyErrors) execution.failRun(title, error);
      const stopCapturing = captureOutput(false, execution.secrets);
      await execution.run().finally(stopCapturing);
    } finally {
      const leftOpen = [...openDrivers].filter((driver) => !browsersBefore.has(driver));
      await Promise.all(leftOpen.map((driver) => driver.closeNow()));
      await releasePool();
      unguard();
    }
    const result = summarize(execution.results(), {
      duration: Date.now() - this.startedAt.getTime(),
      startedAt: this.startedAt.toISOString(),
      interrupted: false,
      warnings: [],
    });
    await reporters.finish(result);
    return result;
  }

  private async loadPlan(): Promise<Plan> {
    const { settings, ownsProcess } = this.request;
    const source = await this.request.load();
    const plan = select(source.plan, source);
    if (plan.groups.length > 0 || settings.passWithNoTests) return plan;
    const error = new UsageError(source.whyEmpty);
    if (ownsProcess) throw error;
    // A script may never look at a rejection's message, but it does see the summary.
    return { beforeAll: [], afterAll: [], groups: [failingGroup('', 'No tests', error)] };
  }
}
