// `npm run bench -- [workloads…] [--runs N] [--ours]`. docs/performance.md has the method.
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { findChrome } = require('../dist/chrome/find');
const contenders = require('./contenders');
const { median, timeRun } = require('./measure');
const { measureScale } = require('./scale');
const { startSite } = require('./site/server');

const cores = os.availableParallelism();
const WORKER_COUNTS = {
  cstesting: [2 * cores, 3 * cores],
  rawCdp: [2 * cores],
  playwright: [cores, Math.ceil(1.5 * cores), 2 * cores],
};

const FORM = { journey: 'form', count: 40, sides: ['cstesting', 'playwright', 'rawCdp'] };
const WORKLOADS = {
  shell: { ...FORM, parallel: true },
  full: { ...FORM, parallel: true, fullChrome: true },
  serial: FORM,
  one: { ...FORM, count: 1, quick: true },
  react: { journey: 'react', count: 40, parallel: true, sides: ['cstesting', 'playwright'] },
  unit: { count: 5_000, quick: true, sides: ['cstesting', 'mocha'] },
};

/** The first round finds each side's best worker count. The sides take turns in every round. */
async function compare(name, site, { runs, ours }) {
  const workload = WORKLOADS[name];
  const sides = (ours ? ['cstesting'] : workload.sides).map((side) => ({
    side,
    contender: contenders[side](workload, site),
    times: [],
  }));
  for (const entry of sides) {
    // Short runs would mostly show a cold cache.
    if (workload.quick) await timeRun(entry.contender, 1);
    for (const workers of workload.parallel ? WORKER_COUNTS[entry.side] : [1]) {
      const time = await timeRun(entry.contender, workers);
      if (!(entry.times[0] < time)) Object.assign(entry, { workers, times: [time] });
    }
  }
  for (let round = 1; round < (workload.quick ? 3 * runs : runs); round++) {
    for (const { contender, workers, times } of sides)
      times.push(await timeRun(contender, workers));
  }
  return sides.map(({ side, workers, times }) => ({
    workload: name,
    side,
    workers,
    'median s': Number(median(times).toFixed(2)),
    'range s': `${Math.min(...times).toFixed(2)}–${Math.max(...times).toFixed(2)}`,
    'times ours': Number((median(times) / median(sides[0].times)).toFixed(2)),
  }));
}

async function main() {
  const options = { runs: { type: 'string', default: '3' }, ours: { type: 'boolean' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const known = [...Object.keys(WORKLOADS), 'scale'];
  const names = positionals.length > 0 ? positionals : known;
  if (names.some((name) => !known.includes(name)))
    throw new Error(`The workloads are: ${known.join(', ')}.`);
  if (!existsSync(path.join(__dirname, 'node_modules')))
    execSync('npm ci', { cwd: __dirname, stdio: 'inherit' });

  const [shell, full] = [
    await findChrome({ headless: true }),
    await findChrome({ headless: false }),
  ];
  console.log(
    `${cores} cores of ${os.cpus()[0].model}, Node ${process.versions.node}, ${shell} and ${full}`,
  );
  const { url, close } = await startSite();
  try {
    for (const name of names) {
      const site = { url, chrome: WORKLOADS[name]?.fullChrome ? full : shell };
      const scale = async () => [
        await measureScale(100, 2 * cores, site),
        await measureScale(1_000, 2 * cores, site),
      ];
      console.table(
        await (name === 'scale'
          ? scale()
          : compare(name, site, { ...values, runs: Number(values.runs) })),
      );
    }
  } finally {
    close();
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
