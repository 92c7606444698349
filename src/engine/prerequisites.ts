import type { Ledger } from './ledger';
import type { Test } from './plan';
import type { Schedule } from './schedule';

/** Follows which tests have finished, and how, for the tests that depend on them. */
export class Prerequisites {
  /** The rows that run in place of a test, by the test's id. */
  private readonly rowIds = new Map<string, string[]>();
  private readonly owners = new Map<string, { id: string; unfinished: number }>();

  constructor(
    private readonly ledger: Ledger,
    private readonly schedule: Schedule,
  ) {}

  /** From here on, depending on the test means depending on all its rows. */
  standIn(test: Test, ids: string[]): void {
    const owner = { id: test.id, unfinished: ids.length };
    this.rowIds.set(test.id, ids);
    for (const id of ids) this.owners.set(id, owner);
  }

  finish(id: string): void {
    const owner = this.owners.get(id);
    if (owner && --owner.unfinished === 0) this.schedule.markFinished(owner.id);
    if (!this.rowIds.has(id)) this.schedule.markFinished(id);
  }

  isAccountedFor(id: string): boolean {
    return this.rowIds.has(id) || this.ledger.get(id) !== undefined;
  }

  /** Why the test must be skipped, if a prerequisite did not pass. */
  unmet(test: Test): string | undefined {
    if (test.alwaysRun || !test.dependsOn) return undefined;
    const culprit = test.dependsOn
      .flatMap((id) => this.rowIds.get(id) ?? [id])
      .map((id) => this.ledger.get(id))
      .find((result) => result && result.status !== 'passed');
    if (!culprit) return undefined;
    const verb = culprit.status === 'failed' ? 'failed' : 'was skipped';
    return `It depends on ${culprit.name ?? culprit.title}, which ${verb}`;
  }
}
