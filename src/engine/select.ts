import { listTests, mapTests, suiteName, type Group, type PlacedTest, type Plan } from './plan';
import { parseTags, tagsOf } from './tags';

export interface Selection {
  /** Tests that this rejects are left out of the run and its counts, as are those `grep` misses. */
  includes?: (placed: PlacedTest) => boolean;
  grep?: string | RegExp;
  /** Tests that tags or focus leave out are counted as skipped. */
  tags?: string | readonly string[];
  excludeTags?: string | readonly string[];
}

/** The part of a plan that is to be run. A chosen test brings its prerequisites with it. */
export function select(plan: Plan, selection: Selection): Plan {
  const all = listTests(plan.groups);
  const { includes = () => true } = selection;
  const matchesGrep = titleMatcher(selection.grep);
  const listed = all.filter(
    (placed) => placed.test.unfiltered || (includes(placed) && matchesGrep(placed)),
  );

  const isFocused = focusMatcher(all);
  const wanted = parseTags(selection.tags ?? []);
  const unwanted = parseTags(selection.excludeTags ?? []);
  const tagsFor = (placed: PlacedTest): string[] | undefined => {
    const isExempt =
      placed.test.unfiltered || placed.groups.some((group) => group.ignoresTagFilters);
    return isExempt || wanted.length + unwanted.length === 0 ? undefined : tagsOf(placed);
  };
  const whyExcluded = (placed: PlacedTest): string | undefined => {
    const tag = tagsFor(placed)?.find((own) => unwanted.includes(own));
    return tag && `It has the excluded tag ${tag}`;
  };
  const whyNotChosen = (placed: PlacedTest): string | undefined => {
    if (!placed.test.unfiltered && !isFocused(placed)) return 'Something else is marked as only';
    const lacksTag = wanted.length > 0 && tagsFor(placed)?.every((own) => !wanted.includes(own));
    return lacksTag ? `It has none of the tags ${wanted.join(', ')}` : undefined;
  };

  const chosen = listed.filter((placed) => !whyExcluded(placed) && !whyNotChosen(placed));
  if (chosen.length === all.length) return mapTests(plan, ({ test }) => [test]);
  const needed = withPrerequisites(chosen, all);
  const counted = new Set(listed.map(({ test }) => test.id));
  return mapTests(plan, (placed) => {
    const { test } = placed;
    if (!needed.has(test.id) && !counted.has(test.id)) return [];
    const reason = whyExcluded(placed) ?? (needed.has(test.id) ? undefined : whyNotChosen(placed));
    return [reason && typeof test.skip !== 'string' ? { ...test, skip: reason } : test];
  });
}

function withPrerequisites(chosen: PlacedTest[], all: PlacedTest[]): Set<string> {
  const testsById = new Map(all.map(({ test }) => [test.id, test]));
  const needed = new Set(chosen.map(({ test }) => test.id));
  // A Set visits what is added to it while it is being walked.
  for (const id of needed) {
    const test = testsById.get(id);
    if (typeof test?.skip === 'string') continue;
    for (const prerequisite of test?.dependsOn ?? []) needed.add(prerequisite);
  }
  return needed;
}

/** Each focused test, and all of a focused group that holds none. With no focus, everything. */
function focusMatcher(all: PlacedTest[]): (placed: PlacedTest) => boolean {
  if (!all.some(({ test, groups }) => test.only || groups.some((group) => group.only)))
    return () => true;
  const narrowed = new Set<Group>(all.flatMap(({ test, groups }) => (test.only ? groups : [])));
  return ({ test, groups }) =>
    test.only || groups.some((group) => group.only && !narrowed.has(group));
}

/** A string matches as it is or as a regular expression, in any letter case. */
function titleMatcher(grep: string | RegExp | undefined): (placed: PlacedTest) => boolean {
  if (grep === undefined) return () => true;
  const pattern = typeof grep === 'string' ? asRegExp(grep) : grep;
  const matches = (text: string): boolean =>
    (typeof grep === 'string' && text.toLowerCase().includes(grep.toLowerCase())) ||
    (pattern !== undefined && text.search(pattern) !== -1);
  return ({ test, groups }) => {
    const suite = suiteName(groups);
    const full = suite ? `${suite} › ${test.title}` : test.title;
    const method = test.name === undefined ? [] : [test.name, `${suite}.${test.name}`];
    return [test.title, full, full.replaceAll(' › ', ' '), ...method].some(matches);
  };
}

function asRegExp(text: string): RegExp | undefined {
  const [, source = text, flags = 'i'] = /^\/(.+)\/([imsu]*)$/.exec(text) ?? [];
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}
