import { describeTest } from '../engine/ledger';
import { listTests, type Plan } from '../engine/plan';

/** What `--list` prints: each test that would run, with its file, suite and tags. */
export function describeSelection(plan: Plan): string {
  const all = listTests(plan.groups);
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
  return [
    ...lines,
    `\n${count}${skipped > 0 ? `, and ${skipped} that would be skipped` : ''}\n`,
  ].join('\n');
}
