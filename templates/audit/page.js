import { drawJobs } from './rows.js';
import { readUrls } from './urls.js';

const POLL_INTERVAL = 1_000;
const PAGE_SIZE = 50;

const find = (selector) => document.querySelector(selector);
let pagesShown = 1;
let latestRefresh = 0;

async function call(path, init) {
  // The page's own address may hold a token, which fetch would refuse.
  const response = await fetch(new URL(path, location.origin + location.pathname), init);
  if (response.status === 204) return undefined;
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

async function refresh() {
  const number = ++latestRefresh;
  const jobs = [];
  let next;
  try {
    for (let page = 0; page < pagesShown && next !== null; page++) {
      const answer = await call(`report?limit=${PAGE_SIZE}${next ? `&before=${next}` : ''}`);
      jobs.push(...answer.jobs);
      next = answer.next;
    }
  } catch (error) {
    find('#offline').textContent = `The list cannot be brought up to date: ${error.message}`;
    return;
  }
  // An older answer must not bring back a row that has been deleted.
  if (number !== latestRefresh) return;
  drawJobs(find('#jobs'), jobs, remove);
  find('#offline').textContent = '';
  find('#empty').hidden = jobs.length > 0;
  find('#more').hidden = next === null;
}

/** Does something that the service may refuse, and shows the refusal. */
async function attempt(change) {
  try {
    await change();
    find('#problem').textContent = '';
  } catch (error) {
    find('#problem').textContent = error.message;
  }
  await refresh();
}

function remove(id) {
  return attempt(() => call(`report/${id}`, { method: 'DELETE' }));
}

async function submit() {
  const urls = readUrls(find('#urls').value);
  const options = { device: find('#device').value };
  await call('report', {
    method: 'POST',
    body: JSON.stringify(urls.map((url) => ({ url, options }))),
  });
  find('#urls').value = '';
}

find('form').addEventListener('submit', async (event) => {
  event.preventDefault();
  const button = find('form button');
  button.disabled = true;
  await attempt(submit);
  button.disabled = false;
});

find('#more').addEventListener('click', () => {
  pagesShown++;
  refresh();
});

for (;;) {
  await refresh();
  await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
}
