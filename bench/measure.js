const { spawn } = require('node:child_process');
const { once } = require('node:events');

const RUN_TIMEOUT = 20 * 60_000;

/** Runs a contender as a whole process, and resolves to its wall time in seconds. */
async function timeRun({ cwd, env, args, success }, workers, onStart = () => {}) {
  const startedAt = performance.now();
  const child = spawn(process.execPath, args(workers), {
    cwd,
    env: { ...process.env, ...env, FORCE_COLOR: '0' },
    timeout: RUN_TIMEOUT,
  });
  onStart(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (output += chunk));
  const [code] = await once(child, 'close');
  const seconds = (performance.now() - startedAt) / 1000;
  // A run that failed early would look fast.
  if (code !== 0 || !output.includes(success)) {
    throw new Error(`${args(workers).join(' ')} did not pass:\n${output.slice(-3_000)}`);
  }
  return seconds;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

module.exports = { median, timeRun };
