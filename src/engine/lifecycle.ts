import type { Attempt } from './attempt';
import { ExitRefused, SkipSignal } from './errors';
import { Phase, type PhaseSetup } from './phase';
import {
  gather,
  inherited,
  type ErrorClass,
  type Group,
  type Hook,
  type Inheritable,
  type PlacedTest,
  type Release,
  type SkipCondition,
  type Test,
} from './plan';

const SLOW_FACTOR = 3;

/** Runs hooks and tests in their order, each with a timeout, and always tears down. */
export class Lifecycle {
  private readonly running = new Set<Phase>();
  private readonly teardowns = new WeakSet<Phase>();
  private interruption: SkipSignal | undefined;

  constructor(
    private readonly defaultTimeout: number,
    private readonly onFailure?: (attempt: Attempt) => Promise<void>,
  ) {}

  /** Cuts short every running test and set-up. Teardown goes on. */
  interrupt(reason: string): void {
    this.interruption = new SkipSignal(reason);
    for (const phase of this.running) {
      if (!this.teardowns.has(phase)) phase.cutShort(this.interruption);
    }
  }

  /** For when nothing is left in the event loop: what is still running can never end. */
  failStalled(): void {
    for (const phase of this.running) {
      phase.cutShort(new Error(`${phase.setup.title} waits for something that can never happen.`));
    }
  }

  async runTest(attempt: Attempt, { test, groups }: PlacedTest): Promise<void> {
    const hookTimeout = this.timeoutOf(groups);
    let hasStopped = false;
    const mayGoOn = (): boolean => {
      if (this.interruption) attempt.fail(this.interruption);
      return !hasStopped && !this.interruption;
    };
    const releases: Hook[] = [];

    const { skip } = test;
    if (typeof skip === 'function' && mayGoOn()) {
      const setup = { title: `The skip condition of "${test.title}"`, timeout: hookTimeout };
      hasStopped = !(await this.runPhase(attempt, setup, () => askSkip(skip)));
    }

    for (const resource of gather(groups, (group) => group.resources)) {
      if (!mayGoOn()) break;
      const { title } = resource;
      const acquire = async (): Promise<void> => {
        const release: Release = await resource.acquire(attempt);
        releases.unshift({ title, run: release });
      };
      hasStopped = !(await this.runPhase(attempt, { title, timeout: hookTimeout }, acquire));
    }

    if (mayGoOn()) {
      for (const hook of gather(groups, (group) => group.beforeEach)) {
        if (mayGoOn()) hasStopped = !(await this.runHook(attempt, hook, groups, 'setUp'));
      }
      if (mayGoOn()) await this.runBody(attempt, test, this.timeoutOf([...groups, test]));
      if (attempt.status === 'failed') {
        await attempt.captureEvidence();
        await this.onFailure?.(attempt);
      }
      for (const hook of gather(groups.toReversed(), (group) => group.afterEach)) {
        await this.runHook(attempt, hook, groups, 'tearDown');
      }
    }

    for (const { title, run } of releases) {
      // A user's short timeout is no reason to leave a resource half released.
      const setup = { title, timeout: 0 };
      await this.runPhase(attempt, setup, () => run(attempt), 'tearDown');
    }
    attempt.end();
  }

  /** Resolves to whether the hook ran to its end. */
  async runHook(
    attempt: Attempt,
    hook: Hook,
    groups: Group[],
    role: 'setUp' | 'tearDown',
  ): Promise<boolean> {
    const step = attempt.startStep(hook.title, 'hook');
    const setup = { title: hook.title, timeout: hook.timeout ?? this.timeoutOf(groups), step };
    const errorsBefore = attempt.errors.length;
    const completed = await this.runPhase(attempt, setup, () => hook.run(attempt), role);
    step.end(attempt.errors.length > errorsBefore ? 'failed' : 'passed');
    if (attempt.errors.length > errorsBefore) await attempt.captureEvidence();
    return completed;
  }

  /** Runs users' code that is neither hook nor test, such as a data provider. */
  async runPhase(
    attempt: Attempt,
    setup: PhaseSetup,
    work: () => unknown,
    role: 'setUp' | 'tearDown' = 'setUp',
  ): Promise<boolean> {
    const phase = new Phase(attempt, setup);
    if (role === 'tearDown') this.teardowns.add(phase);
    this.running.add(phase);
    const errors = await phase.run(work);
    this.running.delete(phase);
    for (const error of errors) attempt.fail(error);
    return errors.length === 0;
  }

  timeoutOf(nodes: Inheritable[]): number {
    const timeout = inherited(nodes, 'timeout') ?? this.defaultTimeout;
    return inherited(nodes, 'slow') ? timeout * SLOW_FACTOR : timeout;
  }

  private async runBody(attempt: Attempt, test: Test, timeout: number): Promise<void> {
    const phase = new Phase(attempt, { title: `The test "${test.title}"`, timeout });
    const errorsBefore = attempt.errors.length;
    this.running.add(phase);
    let errors = await phase.run(() => test.run(attempt));
    this.running.delete(phase);
    if (errors.length === 0) for (const check of attempt.checksAfterBody) check();
    const isBeyondJudging = errors.some(
      (error) => error instanceof SkipSignal || error instanceof ExitRefused,
    );
    if (test.expectedFailure && !phase.cutShortBy && !isBeyondJudging) {
      const softMisses = attempt.errors.splice(errorsBefore);
      errors = judgeExpectedFailure(test.expectedFailure, [...softMisses, ...errors]);
    }
    for (const error of errors) attempt.fail(error);
  }
}

/** What is still wrong with a test that was meant to fail. */
function judgeExpectedFailure(expected: true | ErrorClass[], errors: unknown[]): unknown[] {
  if (expected === true) {
    return errors.length > 0 ? [] : [new Error('The test is marked as failing, but it passed.')];
  }
  if (errors.length > 0) {
    return errors.filter((error) => !expected.some((type) => error instanceof type));
  }
  const names = expected.map((type) => type.name).join(' or ');
  return [new Error(`The test was expected to throw ${names}, but it threw nothing.`)];
}

/** Ends the running phase as skipped if the condition gives a reason. */
export async function askSkip(condition: SkipCondition): Promise<void> {
  const reason = await condition();
  if (reason !== undefined) throw new SkipSignal(reason);
}
