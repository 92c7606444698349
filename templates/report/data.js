// src/report/html/page-data.ts describes this data.
const pageData = JSON.parse(document.getElementById('data').textContent);

const STEP_OUTCOMES = ['passed', 'failed', 'caught'];

export const { shared } = pageData;

export const tests = pageData.tests.map((test) => ({
  tags: [],
  annotations: [],
  earlierAttempts: [],
  errors: [],
  ...test,
  place: shared[test.place],
  outcome: test.flaky ? 'flaky' : test.status,
}));

export function unpackSteps(packedSteps = []) {
  return packedSteps.map(([title, kind, outcome, start, duration, steps, picture]) => ({
    title: shared[title],
    kind: shared[kind],
    status: STEP_OUTCOMES[outcome],
    start,
    duration,
    steps: unpackSteps(steps),
    picture: shared[picture],
  }));
}

export function messageOf(error) {
  return error.lines.map(({ text }) => text).join('\n');
}

function searchableText(test) {
  test.searchable ??= [
    test.title,
    test.name,
    test.place,
    test.skipReason,
    ...test.tags.map((tag) => `@${tag}`),
    ...test.annotations.flatMap(({ type, description }) => [type, description]),
    ...[...test.earlierAttempts, test].flatMap(({ errors = [] }) => errors.map(messageOf)),
  ]
    .join('\n')
    .toLowerCase();
  return test.searchable;
}

/** A flaky test also counts as passed, as it does in the totals. */
export function selectTests({ status, tag, query }) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return tests.filter(
    (test) =>
      ['all', test.status, test.outcome].includes(status) &&
      (!tag || test.tags.includes(tag)) &&
      words.every((word) => searchableText(test).includes(word)),
  );
}
