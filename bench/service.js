// The audit service's memory as its store fills with finished jobs. It reads /proc, so it needs Linux.
const { spawn } = require('node:child_process');
const { randomBytes, randomUUID } = require('node:crypto');
const { once } = require('node:events');
const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { LevelStore } = require('../dist/service/level-store');

const REPORT_BYTES = 50_000;
const POLLS = 1_000;

async function addFinishedJobs(folder, count) {
  const store = await LevelStore.open(folder);
  const createdAt = new Date().toISOString();
  const done = {
    url: 'http://127.0.0.1/',
    options: {},
    status: 'done',
    scores: { seo: 90 },
    createdAt,
    tries: 1,
  };
  const jobs = Array.from({ length: count }, () => ({ ...done, id: `report:${randomUUID()}` }));
  await store.add(jobs);
  // Random, so that LevelDB cannot compress it away.
  for (const job of jobs)
    await store.update(job, { html: randomBytes(REPORT_BYTES / 2).toString('hex') });
  store.consume(async () => {});
  while ((await store.countUnfinished()) > 0)
    await new Promise((resolve) => setTimeout(resolve, 200));
  await store.close();
}

async function measure(folder, stored) {
  const cli = path.join(__dirname, '../bin/cstesting.js');
  const service = spawn(process.execPath, [cli, 'serve', '--port', '0', '--store', folder]);
  const [url] = /http:\S+/.exec(await once(service.stdout, 'data'));
  const ask = async (route) => (await fetch(url + route)).json();
  const startedAt = performance.now();
  let before;
  for (let poll = 0; poll < POLLS; poll++) {
    const { jobs, next } = await ask(`/report?limit=50${before ? `&before=${before}` : ''}`);
    await ask(`/report/${jobs[0].id}?body=false`);
    before = next;
  }
  const duration = performance.now() - startedAt;
  // Without the store's files, which LevelDB maps and the system can drop at will.
  const kilobytes = /RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${service.pid}/status`, 'utf8'))[1];
  service.kill();
  await once(service, 'exit');
  return {
    'stored jobs': stored,
    'ms to list and poll': Number((duration / POLLS).toFixed(1)),
    MB: Math.round(kilobytes / 1024),
  };
}

async function main() {
  const folder = mkdtempSync(path.join(tmpdir(), 'cstesting-bench-'));
  try {
    await addFinishedJobs(folder, 100);
    const few = await measure(folder, 100);
    await addFinishedJobs(folder, 9_900);
    console.table([few, await measure(folder, 10_000)]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main();
