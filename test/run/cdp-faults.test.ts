import path from 'node:path';
import { expect, it } from 'vitest';
import { createProject, ROOT } from '../support/project';

/** Runs one small test again and again, with the nth CDP call of the run going wrong. */
const SCRIPT = `
  const { CSTest, CSTestingRunner } = require('cstesting');
  const dist = ${JSON.stringify(path.join(ROOT, 'dist'))};
  const { Connection, ProtocolError } = require(dist + '/cdp/connection');
  const { openDrivers } = require(dist + '/browser/open-drivers');
  const { readdirSync } = require('node:fs');

  let calls, failAt;
  const send = Connection.prototype.send;
  Connection.prototype.send = function (session, method, params) {
    if (++calls !== failAt) return send.call(this, session, method, params);
    if (process.argv[2] === 'error') return Promise.reject(new ProtocolError(method + ': injected'));
    this.transport.close();
    return send.call(this, session, method, params);
  };

  class Small {
    small() {
      this.browser.goto('data:text/html,<input><button onclick="document.title=1">Go</button>');
      this.browser.type('input', 'x');
      this.browser.click('button');
      this.browser.assertThat().hasTitle('1');
    }
  }
  CSTest(Small.prototype, 'small', { value: Small.prototype.small });

  async function runFailingAt(n, timeout) {
    [calls, failAt] = [0, n];
    const timeouts = { actionTimeout: timeout, navigationTimeout: timeout, assertionTimeout: timeout };
    const { total, failed, errors } = await CSTestingRunner.run(Small, { ...timeouts, reporters: [], setExitCode: false });
    const left = [...openDrivers, ...readdirSync(process.env.TMPDIR).filter((name) => /^cstesting-\\w{6}-\\d+-/.test(name))];
    return { n, total, failed, tests: errors.map((entry) => entry.test), left: left.length };
  }

  (async () => {
    console.log('@', JSON.stringify(await runFailingAt(0, 60000)));
    const count = calls;
    for (let n = 1; n <= count; n++) console.log('@', JSON.stringify(await runFailingAt(n, 2000)));
  })();`;

it.each(['error', 'disconnection'])(
  'every CDP call of a small test can end in an %s, and the run still reports and leaves nothing',
  async (fault) => {
    const project = createProject({ 'faults.js': SCRIPT });
    const { log, code, stderr } = await project.node(['faults.js', fault]);
    const [clean, ...faulty] = log.map((line) => JSON.parse(line));
    expect({ code, stderr, clean }).toMatchObject({
      code: 0,
      stderr: '',
      clean: { total: 1, failed: 0 },
    });
    expect(faulty.length).toBeGreaterThan(20);
    expect(
      faulty.filter(
        (run) => run.total !== 1 || run.left > 0 || run.tests.some((test) => test !== 'small'),
      ),
    ).toEqual([]);
    expect(faulty.filter((run) => run.failed === 1).length).toBeGreaterThan(5);
    await project.expectNoLitter();
  },
  300_000,
);
