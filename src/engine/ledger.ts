import type { Attempt } from './attempt';
import { fileOf, gather, suiteName, type PlacedTest } from './plan';
import type { Annotation, AttemptResult, RunEvent, TestDescription, TestResult } from './results';
import type { Secrets } from './secrets';
import { tagsOf } from './tags';

const NOT_RUN: Omit<AttemptResult, 'status'> = {
  duration: 0,
  errors: [],
  steps: [],
  output: '',
  attachments: [],
  evidence: [],
};

export function describeTest(placed: PlacedTest): TestDescription {
  const { test, groups } = placed;
  const { id, title, name } = test;
  return { id, title, name, suite: suiteName(groups), file: fileOf(groups), tags: tagsOf(placed) };
}

/** Keeps a run's results, and announces each one. */
export class Ledger {
  private readonly results = new Map<string, TestResult>();
  private readonly ranks = new Map<string, number>();
  failures = 0;

  constructor(
    private readonly secrets: Secrets,
    private readonly emit: (event: RunEvent) => void,
  ) {}

  /** Fixes where an entry stands in the final list, whenever it ends. */
  rank(id: string, rank: number): void {
    this.ranks.set(id, rank);
  }

  /** Ranks an entry that the plan does not list, and makes its id unique. */
  reserve(wantedId: string, rank: number): string {
    let id = wantedId;
    for (let copy = 2; this.ranks.has(id); copy++) id = `${wantedId} (${copy})`;
    this.rank(id, rank);
    return id;
  }

  rankOf(id: string): number {
    return this.ranks.get(id) ?? Number.MAX_SAFE_INTEGER;
  }

  get(id: string): TestResult | undefined {
    return this.results.get(id);
  }

  list(): TestResult[] {
    return [...this.results.values()].sort((a, b) => this.rankOf(a.id) - this.rankOf(b.id));
  }

  skip(placed: PlacedTest, skipReason: string): void {
    this.store(
      {
        ...describeTest(placed),
        ...NOT_RUN,
        status: 'skipped',
        flaky: false,
        skipReason,
        annotations: annotationsOf(placed),
        earlierAttempts: [],
      },
      placed,
    );
  }

  /** Records a test by its attempts, and again if an error of the last one comes late. */
  record(attempts: [...Attempt[], Attempt], placed?: PlacedTest): void {
    const last = attempts[attempts.length - 1] as Attempt;
    const earlierAttempts = attempts.slice(0, -1).map((attempt) => attempt.toResult());
    const storeResult = (): void => {
      const result = last.toResult();
      const hasFailedBefore = earlierAttempts.some(({ status }) => status === 'failed');
      const facts = {
        flaky: result.status === 'passed' && hasFailedBefore,
        skipReason: result.status === 'skipped' ? last.skipReason : undefined,
        annotations: [...annotationsOf(placed), ...last.annotations],
        earlierAttempts,
      };
      // Several times quicker than spreading all three.
      this.store(Object.assign({}, last.setup.test, result, facts), placed);
    };
    last.onLateError = storeResult;
    storeResult();
  }

  /** A hook that many tests share is an entry only if it fails, now or late. */
  recordIfFailed(attempt: Attempt): void {
    attempt.onLateError = () => this.record([attempt]);
    if (attempt.status === 'failed') this.record([attempt]);
  }

  private store(result: TestResult, placed?: PlacedTest): void {
    if (placed?.test.titleHoldsData) result.title = this.secrets.mask(result.title);
    const earlier = this.results.get(result.id);
    this.results.set(result.id, result);
    if (result.status === 'failed' && earlier?.status !== 'failed') this.failures++;
    this.emit({ type: earlier ? 'testAmended' : 'testEnd', test: result });
  }
}

function annotationsOf(placed: PlacedTest | undefined): Annotation[] {
  return placed ? gather([...placed.groups, placed.test], (node) => node.annotations) : [];
}
