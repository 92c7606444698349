// The floor: the form journey in bare CDP calls, with no runner, no checks before acting, and no
// report. Usage: node raw-cdp.js CHROME URL COUNT WORKERS
const { spawn } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { Connection } = require('../dist/cdp/connection');
const { pipeTransport } = require('../dist/cdp/transport');
const { chromeFlags } = require('../dist/chrome/flags');

const [executable, url, count, workers] = process.argv.slice(2);
const profile = mkdtempSync(path.join(tmpdir(), 'cstesting-bench-'));
const flags = [
  '--remote-debugging-pipe',
  '--no-startup-window',
  '--disable-back-forward-cache',
  `--user-data-dir=${profile}`,
];
const chrome = spawn(executable, chromeFlags(executable, true, flags), {
  detached: true,
  env: { ...process.env, TMPDIR: profile },
  stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
});
const connection = new Connection(pipeTransport(chrome.stdio[4], chrome.stdio[3]));
const { browser } = connection;

async function journey() {
  const { browserContextId } = await browser.send('Target.createBrowserContext');
  const { targetId } = await browser.send('Target.createTarget', {
    url: 'about:blank',
    browserContextId,
  });
  const { sessionId } = await browser.send('Target.attachToTarget', { targetId, flatten: true });
  const page = connection.session(sessionId);
  const evaluate = async (expression) => {
    const answer = await page.send('Runtime.evaluate', {
      expression,
      awaitPromise: true,
      returnByValue: true,
    });
    if (answer.exceptionDetails) throw new Error(answer.exceptionDetails.text);
    return answer.result.value;
  };
  const loading = (start) =>
    Promise.all([new Promise((resolve) => page.on('Page.loadEventFired', resolve)), start()]);
  const type = (id, text) =>
    Promise.all([
      evaluate(`document.getElementById('${id}').focus()`),
      page.send('Input.insertText', { text }),
    ]);
  const click = async (id) => {
    const box = await evaluate(`document.getElementById('${id}').getBoundingClientRect().toJSON()`);
    const at = {
      x: box.x + box.width / 2,
      y: box.y + box.height / 2,
      button: 'left',
      clickCount: 1,
    };
    const events = ['mousePressed', 'mouseReleased'].map((type) => ({ type, ...at }));
    await Promise.all(events.map((event) => page.send('Input.dispatchMouseEvent', event)));
  };
  const textAppears = (text) =>
    evaluate(`new Promise((resolve) => {
      const check = () => document.body.textContent.includes('${text}') && resolve();
      new MutationObserver(check).observe(document, { subtree: true, childList: true });
      check();
    })`);

  const metrics = { width: 1280, height: 720, deviceScaleFactor: 1, mobile: false };
  await Promise.all([
    page.send('Page.enable'),
    page.send('Emulation.setDeviceMetricsOverride', metrics),
  ]);
  await loading(() => page.send('Page.navigate', { url: `${url}/form` }));
  await type('name', 'Ann');
  await type('email', 'ann@shop.test');
  await evaluate(`document.getElementById('plan').value = 'team'`);
  await click('terms');
  await loading(() => click('submit'));
  await textAppears('team, on');
  for (const step of [1, 2, 3]) {
    await click('next');
    await textAppears(`Step ${step} done`);
  }
  browser.sendAndForget('Target.disposeBrowserContext', { browserContextId });
}

async function main() {
  let started = 0;
  const work = async () => {
    while (started++ < Number(count)) await journey();
  };
  try {
    await Promise.all(Array.from({ length: Number(workers) }, work));
    console.log(`${count} done`);
  } finally {
    process.kill(-chrome.pid, 'SIGKILL');
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}

main();
