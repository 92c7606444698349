// Whether a long run stays as fast and as small as a short one. It reads /proc, so it needs Linux.
const fs = require('node:fs');
const { cstesting } = require('./contenders');
const { median, timeRun } = require('./measure');

const SAMPLE_INTERVAL = 2_000;

function read(file) {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    // The process has ended meanwhile.
    return '';
  }
}

function megabytes(pid, file, field) {
  return (
    Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(read(`/proc/${pid}/${file}`))?.[1] ?? 0) /
    1024
  );
}

function descendantsOf(pid) {
  const children = read(`/proc/${pid}/task/${pid}/children`).split(' ').filter(Boolean);
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

async function measureScale(count, workers, site) {
  const chrome = [];
  let peak = 0;
  let timer;
  const sample = ({ pid }) => {
    peak = Math.max(peak, megabytes(pid, 'status', 'VmHWM'));
    // Proportional sizes, so that what Chrome's processes share is counted once.
    chrome.push(
      descendantsOf(pid).reduce((sum, child) => sum + megabytes(child, 'smaps_rollup', 'Pss'), 0),
    );
  };
  const startSampling = (child) => (timer = setInterval(sample, SAMPLE_INTERVAL, child));
  const contender = cstesting({ journey: 'form', count }, site);
  const seconds = await timeRun(contender, workers, startSampling).finally(() =>
    clearInterval(timer),
  );
  const third = Math.ceil(chrome.length / 3);
  return {
    tests: count,
    'ms per test': Math.round((seconds * 1000) / count),
    'our peak MB': Math.round(peak),
    'Chrome MB, first third': Math.round(median(chrome.slice(0, third))),
    'Chrome MB, last third': Math.round(median(chrome.slice(-third))),
  };
}

module.exports = { measureScale };
