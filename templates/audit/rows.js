const CATEGORY_NAMES = {
  performance: 'Performance',
  accessibility: 'Accessibility',
  'best-practices': 'Best practices',
  seo: 'SEO',
};

const STATES = {
  queued: { text: 'Processing: in the queue', tone: 'skipped' },
  running: { text: 'Processing: running', tone: 'all' },
  done: { text: '', tone: 'passed' },
  failed: { text: 'Failed', tone: 'failed' },
};

/** Changes only the rows that differ, so that focus and selection stay where they are. */
export function drawJobs(list, jobs, remove) {
  const stale = new Map([...list.children].map((row) => [row.dataset.id, row]));
  const rows = jobs.map((job) => {
    const row = stale.get(job.id);
    if (row?.dataset.status !== job.status) return drawJob(job, remove);
    stale.delete(job.id);
    return row;
  });
  for (const row of stale.values()) row.remove();
  for (const [index, row] of rows.entries()) {
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  }
}

function drawJob({ id, url, options, status, createdAt, result, error }, remove) {
  const row = document.querySelector('#job').content.firstElementChild.cloneNode(true);
  const part = (selector) => row.querySelector(selector);
  const { text, tone } = STATES[status];
  const time = new Date(createdAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  Object.assign(row.dataset, { id, status });
  part('.url').textContent = url;
  part('.facts').textContent = `${options.device ?? 'mobile'} · ${time}`;
  part('.error').textContent = error ?? '';
  Object.assign(part('.state'), { textContent: text, hidden: !text });
  part('.state').classList.add(tone);
  part('.scores').append(...Object.entries(result?.scores ?? {}).map(drawScore));
  Object.assign(part('a'), { href: `report/${id}/html`, hidden: !result });
  part('button').ariaLabel = `Delete ${url}`;
  part('button').addEventListener('click', () => remove(id));
  return row;
}

/** In Lighthouse's own bands. */
function drawScore([category, score]) {
  const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const band = score >= 90 ? 'passed' : score >= 50 ? 'flaky' : 'failed';
  const item = create('div', { className: band });
  item.append(
    create('dt', { textContent: CATEGORY_NAMES[category] }),
    create('dd', { textContent: score }),
  );
  return item;
}
