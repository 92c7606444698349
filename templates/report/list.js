import { tests } from './data.js';
import { drawDetails } from './details.js';
import { button, disclosure, element, formatDuration, icon, statusIcon } from './dom.js';

const ROWS_AT_FIRST = 50;
const ROWS_ON_REQUEST = 500;
const GROUPS_AT_FIRST = 20;
const FAILURES_OPEN_AT_FIRST = 3;
const OUTCOME_HEADINGS = { failed: 'Failed', flaky: 'Flaky', passed: 'Passed', skipped: 'Skipped' };

/** Kept apart from the rows, which are drawn anew on every search. */
const openTests = new Set(
  tests.filter(({ status }) => status === 'failed').slice(0, FAILURES_OPEN_AT_FIRST),
);

/** Each order turns tests into pairs of a heading and the tests under it. */
const ORDERS = {
  status: (selected) =>
    Object.entries(OUTCOME_HEADINGS).map(([outcome, heading]) => [
      heading,
      selected.filter((test) => test.outcome === outcome),
    ]),
  file: (selected) => {
    const groups = new Map(selected.map(({ place }) => [place, []]));
    for (const test of selected) groups.get(test.place).push(test);
    return [...groups];
  },
  slowest: (selected) => [['Slowest first', selected.toSorted((a, b) => b.duration - a.duration)]],
  fastest: (selected) => [['Fastest first', selected.toSorted((a, b) => a.duration - b.duration)]],
};

export function drawList(selected, order) {
  if (selected.length === 0) {
    const reason = tests.length > 0 ? 'No test matches.' : 'This run has no tests.';
    return element('p', { className: 'card empty muted' }, reason);
  }
  const drawGroup = ([heading, members]) =>
    element(
      'section',
      { className: 'group' },
      element('h2', {}, heading, element('span', { className: 'chip' }, String(members.length))),
      drawInBatches(members, (test) => drawRow(test, order !== 'file'), {
        className: 'card',
        atFirst: ROWS_AT_FIRST,
        onRequest: ROWS_ON_REQUEST,
      }),
    );
  const groups = ORDERS[order](selected).filter(([, members]) => members.length > 0);
  return drawInBatches(groups, drawGroup, {
    className: 'groups',
    atFirst: GROUPS_AT_FIRST,
    onRequest: GROUPS_AT_FIRST,
  });
}

/** Drawing only what is asked for keeps a report of thousands of tests quick. */
function drawInBatches(items, draw, { className, atFirst, onRequest }) {
  let drawn = 0;
  const more = button('', () => drawNext(onRequest)[0].querySelector('summary').focus(), {
    className: 'more',
  });
  const container = element('div', { className }, more);
  function drawNext(count) {
    const nodes = items.slice(drawn, drawn + count).map(draw);
    drawn += nodes.length;
    more.before(...nodes);
    more.textContent = `Show more (${items.length - drawn} left)`;
    if (drawn === items.length) more.remove();
    return nodes;
  }
  drawNext(atFirst);
  return container;
}

/** Tags at the end of a title would only repeat the chips beside it. */
function titleWithoutTags({ title, tags }) {
  const words = title.split(' ');
  while (words.length > 1 && tags.some((tag) => words.at(-1) === `@${tag}`)) words.pop();
  return words.join(' ');
}

function drawRow(test, showsPlace) {
  const attempts = test.earlierAttempts.length + 1;
  const chips = [
    ...test.tags.map((tag) => element('span', { className: 'chip tag' }, `@${tag}`)),
    attempts > 1 && element('span', { className: 'chip retries' }, `${attempts} attempts`),
  ];
  const note = test.errors[0]?.lines[0].text ?? test.skipReason;
  const row = disclosure({
    className: `test ${test.outcome}`,
    open: openTests.has(test),
    summary: [
      statusIcon(test.outcome),
      element(
        'span',
        { className: 'test-text' },
        element('span', { className: 'test-title' }, titleWithoutTags(test)),
        chips,
        showsPlace && element('span', { className: 'test-place muted' }, test.place),
        note && element('span', { className: 'test-note' }, note),
      ),
      test.status !== 'skipped' &&
        element('span', { className: 'duration' }, formatDuration(test.duration)),
      icon('chevron'),
    ],
    drawContent: () => drawDetails(test),
  });
  row.addEventListener('toggle', () => (row.open ? openTests.add(test) : openTests.delete(test)));
  return row;
}
