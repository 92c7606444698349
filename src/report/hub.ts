import { inspect } from 'node:util';
import { isError } from '../engine/errors';
import type { RunEvent, RunResult } from '../engine/results';
import type { Reporter } from './reporter';

type Method = Exclude<keyof Reporter, 'name'>;
type Call = (reporter: Reporter) => unknown;

/** Hands a run's events to its reporters, so that none of them can disturb the run or another. */
export class ReporterHub {
  private readonly channels: Channel[];

  constructor(reporters: Reporter[], onError: (message: string) => void) {
    this.channels = reporters.map(
      (reporter, index) => new Channel(reporter, nameOf(reporter, index), onError),
    );
  }

  emit(event: RunEvent): void {
    switch (event.type) {
      case 'runStart':
        return this.broadcast('onRunStart', (reporter) => reporter.onRunStart?.(event.run));
      case 'testStart':
        return this.broadcast('onTestStart', (reporter) => reporter.onTestStart?.(event.test));
      case 'testEnd':
        return this.broadcast('onTestEnd', (reporter) => reporter.onTestEnd?.(event.test));
      case 'testAmended':
        // Each test ends once. The final result holds the amendment.
        return;
    }
  }

  /**
   * Ends the reporters one after another. Until it meets an async one it does not yield, so the
   * built-in reports get written even where the event loop will never turn again.
   */
  async finish(result: RunResult): Promise<void> {
    for (const channel of this.channels) {
      channel.send('onRunEnd', (reporter) => reporter.onRunEnd?.(result));
      if (channel.backlog) await channel.backlog;
    }
  }

  private broadcast(method: Method, call: Call): void {
    for (const channel of this.channels) channel.send(method, call);
  }
}

/** The calls to one reporter. Each waits for the one before, so an async reporter keeps order. */
class Channel {
  /** Never rejects. Undefined while the reporter is idle. */
  backlog: Promise<void> | undefined;
  private hasFailed = false;

  constructor(
    private readonly reporter: Reporter,
    private readonly name: string,
    private readonly onError: (message: string) => void,
  ) {}

  send(method: Method, call: Call): void {
    const work = this.backlog
      ? this.backlog.then(() => this.invoke(method, call))
      : this.invoke(method, call);
    if (!work) return;
    const backlog: Promise<void> = work.then(() => {
      if (this.backlog === backlog) this.backlog = undefined;
    });
    this.backlog = backlog;
  }

  private invoke(method: Method, call: Call): Promise<unknown> | undefined {
    try {
      const returned = call(this.reporter);
      if (isThenable(returned)) {
        return Promise.resolve(returned).catch((error: unknown) => this.complain(method, error));
      }
    } catch (error) {
      this.complain(method, error);
    }
    return undefined;
  }

  private complain(method: Method, error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    const reason = isError(error) ? error.message : inspect(error);
    this.onError(`Reporter ${this.name} failed in ${method}: ${reason}`);
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

function nameOf(reporter: Reporter, index: number): string {
  const name = reporter.name ?? reporter.constructor?.name;
  return name && name !== 'Object' ? `"${name}"` : `number ${index + 1}`;
}
