import { fileOf, listTests, suiteName, type PlacedTest, type Plan } from '../engine/plan';
import { repeatTests } from '../engine/repeat';
import type { Shard } from '../engine/results';
import { select } from '../engine/select';
import { shardPlan } from '../engine/shard';
import { parseTags, tagsOf } from '../engine/tags';
import { readResults } from '../report/read-results';
import { nearest } from '../support/nearest';
import { UsageError } from '../support/usage-error';
import { lastFailed, withoutRow } from './last-failed';
import { parseShard, type Settings } from './settings';

/** The tests of a run, wherever they come from, before the settings choose among them. */
export interface Source {
  plan: Plan;
  includes?: (placed: PlacedTest) => boolean;
  warnings?: string[];
  /** What to say if it has no tests. */
  whyEmpty: string;
}

export interface Choice {
  plan: Plan;
  warnings: string[];
  shard?: Shard;
  /** Set if there is nothing to run, and that is probably a mistake. */
  whyEmpty?: string;
}

export function chooseTests(source: Source, settings: Settings): Choice {
  const { grep, tags, excludeTags } = settings;
  if (settings.forbidOnly) refuseFocus(source.plan);
  const warnings = [...(source.warnings ?? []), ...unusedTagWarnings(source.plan, tags)];
  let plan = select(source.plan, { includes: source.includes, grep, tags, excludeTags });
  if (plan.groups.length === 0) {
    const isGrepsDoing = grep !== undefined && source.plan.groups.length > 0;
    return {
      plan,
      warnings,
      whyEmpty: isGrepsDoing ? `No test's title matches ${String(grep)}.` : source.whyEmpty,
    };
  }
  if (settings.lastFailed) {
    const failed = lastFailed(plan, readResults(settings.outputDir));
    plan = select(failed.plan, { includes: failed.includes });
    if (plan.groups.length === 0) warnings.push('None of these tests failed last time.');
  }
  return { ...takeShard(repeatTests(plan, settings.repeatEach ?? 1), settings), warnings };
}

function takeShard(plan: Plan, settings: Settings): Pick<Choice, 'plan' | 'shard'> {
  const wanted = settings.shard === undefined ? undefined : parseShard(settings.shard);
  if (!wanted) return { plan };
  const { CSTESTING_RUN_ID, GITHUB_RUN_ID, CI_PIPELINE_ID } = process.env;
  const { plan: own, fingerprint } = shardPlan(plan, {
    ...wanted,
    durations: settings.timings === undefined ? undefined : readDurations(settings.timings),
    parallelTests: settings.parallel === 'methods',
    runId: CSTESTING_RUN_ID ?? GITHUB_RUN_ID ?? CI_PIPELINE_ID,
  });
  return { plan: own, shard: { ...wanted, fingerprint } };
}

/** Rows also count towards their test, which is all that a plan knows of a provider's rows. */
function readDurations(file: string): Map<string, number> {
  const durations = new Map<string, number>();
  for (const { id, duration, status } of readResults(file).tests) {
    if (status === 'skipped') continue;
    for (const key of new Set([id, withoutRow(id)]))
      durations.set(key, (durations.get(key) ?? 0) + duration);
  }
  return durations;
}

function refuseFocus(plan: Plan): void {
  const focused = listTests(plan.groups).flatMap(({ test, groups }) => {
    const depth = groups.findIndex((group) => group.only) + 1;
    if (depth === 0 && !test.only) return [];
    const names = depth > 0 ? [suiteName(groups.slice(0, depth))] : [suiteName(groups), test.title];
    return `\n  ${[fileOf(groups), ...names].filter(Boolean).join(' › ')}`;
  });
  if (focused.length === 0) return;
  throw new UsageError(
    `--forbid-only is set, so remove "only" from:${[...new Set(focused)].join('')}`,
  );
}

/** A misspelt tag skips everything, and that run is green. */
function unusedTagWarnings(plan: Plan, wanted: Settings['tags']): string[] {
  if (wanted === undefined) return [];
  const used = [...new Set(listTests(plan.groups).flatMap(tagsOf))];
  return parseTags(wanted)
    .filter((tag) => !used.includes(tag))
    .map((tag) => {
      const guess = nearest(tag, used);
      return `No test has the tag "${tag}".${guess ? ` Did you mean "${guess}"?` : ''}`;
    });
}
