import { listTests, type PlacedTest, type Plan } from '../engine/plan';
import { select } from '../engine/select';
import { parseTags, tagsOf } from '../engine/tags';
import { nearest } from '../support/nearest';
import type { Settings } from './settings';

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
  /** Set if there is nothing to run, and that is probably a mistake. */
  whyEmpty?: string;
}

export function chooseTests(source: Source, settings: Settings): Choice {
  const { grep, tags, excludeTags } = settings;
  const plan = select(source.plan, { includes: source.includes, grep, tags, excludeTags });
  const warnings = [...(source.warnings ?? []), ...unusedTagWarnings(source.plan, tags)];
  if (plan.groups.length > 0) return { plan, warnings };
  const isGrepsDoing = grep !== undefined && source.plan.groups.length > 0;
  const whyEmpty = isGrepsDoing ? `No test's title matches ${String(grep)}.` : source.whyEmpty;
  return { plan, warnings, whyEmpty };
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
