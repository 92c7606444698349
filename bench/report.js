// `node bench/report.js`, after a build: the size and speed of an HTML report of 10,000 tests.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { createBrowser } = require('../dist');
const { summarize } = require('../dist/engine/results');
const { renderHtml } = require('../dist/report/html/render');
const { Rerun } = require('../dist/run/rerun');

const TESTS = 10_000;
const TESTS_IN_A_FILE = 20;
const ROUNDS = 7;
const MAX_BYTES = 5_000_000;

const AREAS = ['cart', 'checkout', 'search', 'account', 'orders', 'returns', 'billing', 'admin'];
const PEOPLE = ['A guest', 'A member', 'An admin', 'A new customer', 'A reseller'];
const VERBS = ['edits', 'removes', 'sorts', 'exports', 'shares', 'restores', 'filters', 'saves'];
const THINGS = ['address', 'coupon', 'invoice', 'wish list', 'gift card', 'review', 'parcel'];
const CASES = ['on a phone', 'after signing in', 'with an empty cart', 'twice', 'in euros'];

// Seeded, so that every run measures the same report.
let seed = 1;
function randomBelow(limit) {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed % limit;
}
const pick = (items) => items[randomBelow(items.length)];

/** Selectors come back within an area, as with page objects. One step is the test's alone. */
function makeSteps(area, index) {
  const selector = () => `#${area}-${pick(THINGS).replace(' ', '-')}-${randomBelow(25)}`;
  const calls = [
    () => `click ${selector()}`,
    () => `type ${selector()} "${pick(THINGS)}"`,
    () => `assertThat ${selector()} isVisible`,
  ];
  let clock = 0;
  function step(title, kind) {
    const start = clock;
    clock += 5 + randomBelow(300);
    return { title, kind, status: 'passed', start, duration: clock - start, steps: [] };
  }
  return [
    step('beforeEach', 'hook'),
    step(`goto /${area}/${10_000 + index}`, 'browser'),
    ...Array.from({ length: 3 + randomBelow(9) }, () => step(pick(calls)(), 'browser')),
    step('afterEach', 'hook'),
  ];
}

function makeError(file, index) {
  return {
    name: 'AssertionError',
    message: `The total is wrong.\n\nExpected: "$${index}.00"\nReceived: "$${index}.50"`,
    stack: `    at checksTotal (${file}:41:7)`,
    codeFrame: `  40 | await cart.open();\n> 41 | await cart.hasTotal('$${index}.00');\n     |       ^`,
  };
}

function makeTest(index) {
  const fileNumber = Math.floor(index / TESTS_IN_A_FILE);
  const area = AREAS[fileNumber % AREAS.length];
  const file = `tests/${area}/${area}-${fileNumber}.test.ts`;
  const steps = makeSteps(area, index);
  const hasFailed = randomBelow(50) === 0;
  return {
    id: `${file}#${index}`,
    title: `${pick(PEOPLE)} ${pick(VERBS)} the ${pick(THINGS)} ${pick(CASES)} (case ${index})`,
    suite: `The ${area} pages`,
    file,
    tags: randomBelow(5) === 0 ? [area, 'smoke'] : [area],
    status: hasFailed ? 'failed' : 'passed',
    duration: steps.reduce((sum, { duration }) => sum + duration, 0),
    errors: hasFailed ? [makeError(file, index)] : [],
    steps,
    output: '',
    attachments: [],
    evidence: [],
    flaky: false,
    annotations: [],
    earlierAttempts: [],
  };
}

/** Page script: the time from `start` until the next frame has been drawn. */
const untilDrawn = (start) =>
  `new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now() - ${start}))))`;

const SEARCH = `(() => {
  const start = performance.now();
  const field = document.getElementById('query');
  field.value = 'member invoice';
  field.dispatchEvent(new Event('input'));
  return ${untilDrawn('start')};
})()`;

async function measure(url) {
  const times = { open: [], filter: [] };
  const browser = await createBrowser();
  try {
    for (let round = 0; round < ROUNDS; round++) {
      await browser.goto('about:blank');
      await browser.goto(url);
      times.open.push(await browser.evaluate(untilDrawn(0)));
      times.filter.push(await browser.evaluate(SEARCH));
      await browser.assertThat('#matches').hasText(`of ${TESTS}`);
    }
  } finally {
    await browser.close();
  }
  return times;
}

function median(values) {
  return Math.round(values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]);
}

async function main() {
  const tests = Array.from({ length: TESTS }, (_, index) => makeTest(index));
  const startedAt = new Date().toISOString();
  const result = summarize(tests, { duration: 1e6, startedAt, interrupted: false, warnings: [] });
  const page = renderHtml(result, { rerunCommand: (test) => new Rerun().commandFor(test) });
  const bytes = Buffer.byteLength(page);
  const stepCount = tests.reduce((sum, { steps }) => sum + steps.length, 0);
  console.log(`${TESTS} tests with ${stepCount} steps: ${(bytes / 1e6).toFixed(2)} MB`);
  if (bytes >= MAX_BYTES) {
    console.error(`That is over the limit of ${MAX_BYTES / 1e6} MB.`);
    process.exitCode = 1;
  }

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cst-bench-'));
  try {
    const file = path.join(folder, 'report.html');
    fs.writeFileSync(file, page);
    const { open, filter } = await measure(pathToFileURL(file).href);
    console.log(
      `Median of ${ROUNDS}: opens in ${median(open)} ms, filters in ${median(filter)} ms`,
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

main();
