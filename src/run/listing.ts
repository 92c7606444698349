import { describeTest } from '../engine/ledger';
import { listTests, mapTests, type Plan } from '../engine/plan';

/** What `--list` prints, and the entries that stand for mistakes, to be reported as in a run. */
export function describeSelection(plan: Plan): { text: string; mistakes: Plan } {
  const all = listTests(plan.groups).filter(({ test }) => !test.unfiltered);
  const selected = all.filter(({ test, groups }) =>
    [test, ...groups].every(({ skip }) => typeof skip !== 'string'),
  );
  const lines = selected.map((placed) => {
    const { file, suite, title, tags } = describeTest(placed);
    const extraTags = tags
      .map((tag) => `@${tag}`)
      .filter((tag) => !`${suite} ${title}`.toLowerCase().includes(tag));
    return [[file, suite, title].filter(Boolean).join(' › '), ...extraTags].join(' ');
  });
  const skipped = all.length - selected.length;
  const count = `${selected.length} ${selected.length === 1 ? 'test' : 'tests'}`;
  const { groups } = mapTests(plan, ({ test }) => (test.unfiltered ? [test] : []));
  const text = [
    ...lines,
    `\n${count}${skipped > 0 ? `, and ${skipped} that would be skipped` : ''}\n`,
  ].join('\n');
  return { text, mistakes: { beforeAll: [], afterAll: [], groups } };
}
