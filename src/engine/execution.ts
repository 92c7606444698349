import { Attempt, type TraceMode } from './attempt';
import { describeTest, Ledger } from './ledger';
import { askSkip, Lifecycle } from './lifecycle';
import {
  fileOf,
  inherited,
  listTests,
  NO_ROWS,
  rowTest,
  suiteName,
  type Group,
  type Hook,
  type PlacedTest,
  type Plan,
  type Row,
} from './plan';
import { Prerequisites } from './prerequisites';
import type { RunEvent, TestDescription, TestResult } from './results';
import { Schedule, type Branch, type ScheduleOptions, type Unit } from './schedule';
import { Secrets } from './secrets';
import { setImmediate } from './timers';

export interface ExecutionOptions extends ScheduleOptions {
  /** How many tests may run at once. */
  workers: number;
  timeout: number;
  retries: number;
  /** Skip the rest after this many failures; 0 never does. */
  bail: number;
  trace: TraceMode;
  emit: (event: RunEvent) => void;
  /** Awaited between a test's failure and its teardown. */
  onFailure?: (attempt: Attempt) => Promise<void>;
}

/** One test of a chain, over all the chain's tries. */
interface Link {
  placed: PlacedTest;
  attempts: Attempt[];
  /** Why the latest try left it out. */
  skipReason?: string;
}

/** One run of a plan. Every test in it ends up in the results exactly once. */
export class Execution {
  readonly secrets = new Secrets();
  readonly lifecycle: Lifecycle;
  private readonly ledger: Ledger;
  private readonly schedule: Schedule;
  private readonly prerequisites: Prerequisites;
  private readonly tests: PlacedTest[];
  private stopReason: string | undefined;
  private planHooksFailure: string | undefined;
  private busyWorkers = 0;
  private settle = { resolve: (): void => {}, reject: (_error: unknown): void => {} };

  constructor(
    private readonly plan: Plan,
    private readonly options: ExecutionOptions,
  ) {
    this.tests = listTests(plan.groups);
    this.ledger = new Ledger(this.secrets, options.emit);
    this.lifecycle = new Lifecycle(options.timeout, options.onFailure);
    this.schedule = new Schedule(plan.groups, options);
    this.prerequisites = new Prerequisites(this.ledger, this.schedule);
    this.tests.forEach(({ test }, index) => {
      // One result would replace the other.
      if (this.ledger.reserve(test.id, index) !== test.id)
        throw new Error(`Two tests have the id ${test.id}.`);
    });
  }

  async run(): Promise<void> {
    if (this.tests.length === 0) return;
    if (this.stopReason !== undefined) return this.skipUnreported(this.stopReason);
    this.planHooksFailure = await this.setUp(this.plan.beforeAll, [], -1);
    await new Promise<void>((resolve, reject) => {
      this.settle = { resolve, reject };
      this.startWhatIsReady();
    });
    this.skipUnreported('It waits for a test that waits for it');
    await this.tearDown(this.plan.afterAll, [], this.tests.length);
  }

  results(): TestResult[] {
    return this.ledger.list();
  }

  /** Ends running tests, skips the rest, and lets teardown run. */
  interrupt(reason: string): void {
    this.stopReason = reason;
    this.lifecycle.interrupt(reason);
  }

  /** For a run that cannot go on at all: fails `culprit`, and closes the books without teardown. */
  abandon(culprit: Attempt | undefined, error: Error, reason: string): void {
    if (culprit) {
      culprit.fail(error);
      culprit.failOpenSteps();
      this.ledger.record(
        [culprit],
        this.tests.find(({ test }) => test.id === culprit.setup.test.id),
      );
    } else {
      this.failRun('An error outside any test', error);
    }
    this.skipUnreported(reason);
  }

  /** For an error that no test caused. It becomes a failed entry of its own. */
  failRun(title: string, error: unknown): void {
    const id = this.ledger.reserve(title, Number.MAX_SAFE_INTEGER);
    const attempt = this.newAttempt({ id, title, suite: '', file: '', tags: [] });
    attempt.fail(error);
    attempt.end();
    this.ledger.record([attempt]);
  }

  private skipUnreported(reason: string): void {
    for (const placed of this.tests) {
      if (!this.prerequisites.isAccountedFor(placed.test.id)) this.ledger.skip(placed, reason);
    }
  }

  private startWhatIsReady(): void {
    while (this.busyWorkers < this.options.workers) {
      const unit = this.schedule.take();
      if (!unit) break;
      this.busyWorkers++;
      this.runUnit(unit).then(() => {
        this.schedule.release(unit);
        this.busyWorkers--;
        this.startWhatIsReady();
      }, this.settle.reject);
    }
    if (this.busyWorkers === 0) this.settle.resolve();
  }

  private async runUnit(unit: Unit): Promise<void> {
    const isOpen = unit.parent.setUp === 'done';
    if (!isOpen && unit.tests.some((placed) => this.reasonToSkip(placed, unit) === undefined)) {
      await this.openBranches(unit);
    }

    const [first] = unit.tests;
    if (first?.test.rows && this.reasonToSkip(first, unit) === undefined) {
      await this.expandRows(first, unit);
    } else {
      await this.runWithRetries(unit);
    }
    for (const { test } of unit.tests) this.prerequisites.finish(test.id);

    const rank = this.ledger.rankOf(first?.test.id ?? '');
    for (let done = this.schedule.remove(unit); done; done = this.schedule.remove(done)) {
      if (done.setUp !== 'done') continue;
      await this.tearDown(done.groups.at(-1)?.afterAll ?? [], done.groups, rank + 0.5);
    }
  }

  private reasonToSkip({ test, groups }: PlacedTest, unit: Unit): string | undefined {
    const { bail } = this.options;
    if (bail > 0 && this.ledger.failures >= bail) {
      this.stopReason ??= `The run stopped after ${bail} ${bail === 1 ? 'failure' : 'failures'}`;
    }
    const declared = [test, ...groups].find(({ skip }) => typeof skip === 'string')?.skip;
    const needsPlanHooks = groups.some((group) => group.needsPlanHooks);
    return (
      (declared as string | undefined) ??
      this.stopReason ??
      (needsPlanHooks ? this.planHooksFailure : undefined) ??
      unit.parent.lineage.find((branch) => branch.blockedBy)?.blockedBy ??
      this.prerequisites.unmet(test)
    );
  }

  /** Runs the set-up of every group around the unit that has not had it yet. */
  private async openBranches(unit: Unit): Promise<void> {
    const rank = this.ledger.rankOf(unit.tests[0]?.test.id ?? '') - 0.5;
    for (const branch of unit.parent.lineage) {
      if (branch.blockedBy || this.stopReason) return;
      if (branch.setUp === 'not started') await this.openBranch(branch, rank);
    }
  }

  private async openBranch(branch: Branch, rank: number): Promise<void> {
    branch.setUp = 'running';
    const { groups } = branch;
    const { skip, beforeAll = [] } = groups.at(-1) ?? {};
    if (typeof skip === 'function') {
      branch.blockedBy = await this.setUp(
        [{ title: 'skip condition', run: () => askSkip(skip) }],
        groups,
        rank,
      );
    }
    const isSkipped = branch.blockedBy !== undefined;
    branch.blockedBy ??= await this.setUp(beforeAll, groups, rank);
    branch.setUp = isSkipped ? 'skipped' : 'done';
    // Deferred, so that this unit first claims the set-up of the groups further in.
    setImmediate(() => this.startWhatIsReady());
  }

  /** Resolves to why the tests behind these hooks cannot run, if one of them fails. */
  private async setUp(hooks: Hook[], groups: Group[], rank: number): Promise<string | undefined> {
    for (const hook of hooks) {
      if (this.stopReason) return this.stopReason;
      const attempt = await this.runSharedHook(hook, groups, rank, 'setUp');
      const [error] = attempt.toResult().errors;
      if (error) return `${hook.title} failed: ${error.message.split('\n', 1).join()}`;
      if (attempt.status === 'skipped') return attempt.skipReason;
    }
    return undefined;
  }

  private async tearDown(hooks: Hook[], groups: Group[], rank: number): Promise<void> {
    for (const hook of hooks) await this.runSharedHook(hook, groups, rank, 'tearDown');
  }

  private async runSharedHook(
    hook: Hook,
    groups: Group[],
    rank: number,
    role: 'setUp' | 'tearDown',
  ): Promise<Attempt> {
    const { title, origin } = hook;
    const suite = origin?.suite ?? suiteName(groups);
    const file = origin?.file ?? fileOf(groups);
    const id = this.ledger.reserve(`${groups.at(-1)?.id ?? `${file}#${suite}`} › ${title}`, rank);
    const attempt = this.newAttempt({ id, title, suite, file, tags: [] });
    await this.lifecycle.runHook(attempt, hook, groups, role);
    attempt.end();
    this.ledger.recordIfFailed(attempt);
    return attempt;
  }

  private async expandRows(placed: PlacedTest, unit: Unit): Promise<void> {
    const { test, groups } = placed;
    const attempt = this.newAttempt(describeTest(placed));
    const title = `The data provider of "${test.title}"`;
    const timeout = this.lifecycle.timeoutOf([...groups, test]);
    let rows: Row[] = [];
    await this.lifecycle.runPhase(attempt, { title, timeout }, async () => {
      rows = (await test.rows?.()) ?? [];
    });
    attempt.end();
    if (attempt.status !== 'passed' || rows.length === 0) {
      attempt.skipReason ??= NO_ROWS;
      return this.ledger.record([attempt], placed);
    }
    attempt.onLateError = () => this.ledger.record([attempt], placed);
    const rowTests = rows.map((row) => ({ test: rowTest(test, row), groups }));
    const ids = rowTests.map((row) => row.test.id);
    const rank = this.ledger.rankOf(test.id);
    ids.forEach((id, index) => this.ledger.rank(id, rank + index / ids.length / 2));
    for (const row of rowTests) this.tests.push(row);
    this.prerequisites.standIn(test, ids);
    this.schedule.expand(unit, rowTests);
  }

  /** A chain starts over when one of its tests fails. A single test is a chain of one. */
  private async runWithRetries(unit: Unit): Promise<void> {
    const links = unit.tests.map((placed): Link => ({ placed, attempts: [] }));
    let mayRetry: boolean;
    let number = 0;
    do {
      number++;
      mayRetry = false;
      let brokenBy: string | undefined;
      for (const link of links) {
        const { placed } = link;
        link.skipReason = this.reasonToSkip(placed, unit) ?? brokenBy;
        if (link.skipReason !== undefined) {
          brokenBy ??= `It continues "${placed.test.title}", which was skipped`;
          continue;
        }
        const attempt = this.beginAttempt(link, unit, number);
        await this.lifecycle.runTest(attempt, placed);
        if (attempt.status === 'passed') continue;
        const verb = attempt.status === 'failed' ? 'failed' : 'was skipped';
        brokenBy = `It continues "${placed.test.title}", which ${verb}`;
        mayRetry = this.mayRetry(placed, attempt);
      }
    } while (mayRetry && this.stopReason === undefined);
    links.forEach((link) => this.recordLink(link));
  }

  private beginAttempt({ placed, attempts }: Link, unit: Unit, number: number): Attempt {
    const description = describeTest(placed);
    if (attempts.length === 0) this.options.emit({ type: 'testStart', test: description });
    const sideBySide = unit.sideBySide && this.options.workers > 1;
    const attempt = this.newAttempt(description, { number, isTest: true, sideBySide });
    attempts.push(attempt);
    return attempt;
  }

  private mayRetry({ test, groups }: PlacedTest, attempt: Attempt): boolean {
    const retries = inherited([...groups, test], 'retries') ?? this.options.retries;
    return attempt.status === 'failed' && attempt.setup.number <= retries && !attempt.forbidsRetry;
  }

  private recordLink({ placed, attempts, skipReason }: Link): void {
    const last = attempts.pop();
    // A failure stands if the retry never got as far as this test.
    if (last && (skipReason === undefined || last.status === 'failed')) {
      this.ledger.record([...attempts, last], placed);
    } else {
      this.ledger.skip(placed, skipReason ?? '');
    }
  }

  private newAttempt(
    test: TestDescription,
    { number, isTest, sideBySide } = { number: 1, isTest: false, sideBySide: false },
  ): Attempt {
    const { trace } = this.options;
    return new Attempt({ test, number, isTest, sideBySide, trace, secrets: this.secrets });
  }
}
