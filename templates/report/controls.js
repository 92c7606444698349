import { selectTests, tests } from './data.js';
import { element } from './dom.js';
import { drawList } from './list.js';

const DEFAULT_VIEW = { status: 'all', query: '', tag: '', order: 'status' };

const byId = (id) => document.getElementById(id);
const fields = { query: byId('query'), tag: byId('tag'), order: byId('order') };
const filters = [...document.querySelectorAll('.filter')];
const view = { ...DEFAULT_VIEW };

function drawView() {
  const selected = selectTests(view);
  for (const filter of filters) filter.ariaPressed = filter.dataset.status === view.status;
  byId('matches').textContent =
    selected.length < tests.length ? `Showing ${selected.length} of ${tests.length}` : '';
  byId('tests').replaceChildren(drawList(selected, view.order));
}

/** The view lives in the address, so that a link can point to one. */
function changeView(change) {
  Object.assign(view, change);
  drawView();
  const changed = Object.entries(view).filter(([key, value]) => value !== DEFAULT_VIEW[key]);
  history.replaceState(null, '', `#${new URLSearchParams(changed)}`);
}

function restoreView() {
  const saved = new URLSearchParams(location.hash.slice(1));
  for (const [key, field] of Object.entries(fields)) {
    field.value = saved.get(key) ?? DEFAULT_VIEW[key];
    // A list refuses a value that it does not offer.
    field.value ||= DEFAULT_VIEW[key];
    view[key] = field.value;
  }
  const filter = filters.find(({ dataset }) => dataset.status === saved.get('status'));
  view.status = filter?.dataset.status ?? DEFAULT_VIEW.status;
  drawView();
}

function offerTags() {
  const tags = [...new Set(tests.flatMap((test) => test.tags))].sort();
  for (const tag of tags) fields.tag.append(element('option', { value: tag }, `@${tag}`));
  fields.tag.hidden = tags.length === 0;
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const preferred = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  dataset.theme = (dataset.theme ?? preferred) === 'dark' ? 'light' : 'dark';
}

function showStartInLocalTime() {
  const started = byId('started');
  started.textContent = new Date(started.dateTime).toLocaleString(undefined, {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
    timeZoneName: 'short',
  });
}

/** `/` goes to the search; the arrow keys go from one test's row to the next. */
function handleKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  let next;
  if (event.key === '/' && event.target !== fields.query) next = fields.query;
  const move = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (move && event.target.matches('.test > summary')) {
    const rows = [...document.querySelectorAll('.test > summary')];
    next = rows[rows.indexOf(event.target) + move];
  }
  if (!next) return;
  event.preventDefault();
  next.focus();
}

for (const filter of filters) filter.onclick = () => changeView({ status: filter.dataset.status });
for (const [key, field] of Object.entries(fields)) {
  field.oninput = () => changeView({ [key]: field.value });
}
byId('theme').onclick = switchTheme;
addEventListener('keydown', handleKey);
addEventListener('hashchange', restoreView);

for (const control of document.querySelectorAll('.needs-script')) control.hidden = false;
showStartInLocalTime();
offerTags();
restoreView();
