import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { createBrowser } from 'cstesting';
import { describe, expect, it, onTestFinished } from 'vitest';
import { logging, useBrowser } from '../support/browser';
import { createProject } from '../support/project';

const { open, site } = useBrowser();

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port;
}

/** Keeps what the first request and the first script of a document see. */
const WITNESS = ({ headers }, response) => {
  const sent = JSON.stringify([
    headers['user-agent'],
    headers['accept-language']?.split(',')[0],
    headers['x-run'],
  ]);
  response.writeHead(200, { 'content-type': 'text/html' }).end(`<script>window.seen = [...${sent},
    navigator.userAgent, navigator.language, (1234.5).toLocaleString(), new Date(0).getHours(),
    matchMedia('(prefers-color-scheme: dark)').matches, window.injected]</script>`);
};

it('holds in the page, in cross-site frames and in popups, and not in another browser', async () => {
  const options = {
    userAgent: 'Tester',
    locale: 'de-DE',
    timezone: 'asia/tokyo',
    colorScheme: 'dark',
    headers: { 'X-Run': '7' },
  };
  const expected = ['Tester', 'de-DE', '7', 'Tester', 'de-DE', '1.234,5', 9, true, 'early'];
  const browser = await open(undefined, options);
  const other = await open(WITNESS);
  await browser.addInitScript((word) => (window.injected = word), 'early');
  await browser.goto(site.serve(WITNESS));
  expect(await browser.evaluate('seen')).toEqual(expected);

  const [near, far] = [site.serve(WITNESS), site.serveCrossSite(WITNESS)];
  await browser.goto(
    site.serve(`<iframe src="${far}"></iframe><a id="link" href="${far}" target="_blank">Link</a>
    <a id="near" onclick="window.open('${near}')">Near</a><a id="far" onclick="window.open('${far}')">Far</a>`),
  );
  expect(await browser.frame('iframe').evaluate('seen')).toEqual(expected);
  for (const opener of ['#link', '#near', '#far']) {
    await browser.click(opener);
    expect(await (await browser.waitForNewTab()).evaluate('seen'), opener).toEqual(expected);
  }
  await other.reload();
  expect(
    (await other.evaluate('seen')).filter((value, index) => value === expected[index]),
  ).toEqual([]);
});

describe('a device', () => {
  it('has its size, density, user agent and touch screen', async () => {
    const browser = await open('<meta name="viewport" content="width=device-width">', {
      device: 'iPhone 15',
    });
    const facts = `[innerWidth, devicePixelRatio, /iPhone/.test(navigator.userAgent), navigator.maxTouchPoints > 0, matchMedia('(pointer: coarse)').matches]`;
    expect(await browser.evaluate(facts)).toEqual([393, 3, true, true, true]);
  });

  it.each(['', '<meta name="viewport" content="width=device-width, initial-scale=1">'])(
    'is clicked in the right place, with %j',
    async (meta) => {
      const browser = await open(
        `${meta}${logging('click')}<div style="width: 1400px; height: 3000px"></div><button id="far" style="margin-left: 1300px">Go</button>`,
        { device: 'Pixel 7' },
      );
      await browser.click('#far');
      expect(await browser.evaluate('log')).toEqual(['click:far']);
    },
  );
});

it('gives a position and permissions', async () => {
  const browser = await open('', {
    geolocation: { latitude: 52.5, longitude: 13.4 },
    permissions: ['clipboard-read'],
  });
  expect(
    await browser.evaluate(
      'new Promise((found, lost) => navigator.geolocation.getCurrentPosition(({ coords }) => found(coords.latitude), lost))',
    ),
  ).toBe(52.5);
  const query = `navigator.permissions.query({ name: 'clipboard-read' }).then(({ state }) => state)`;
  expect(await browser.evaluate(query)).toBe('granted');
  expect(await (await open('')).evaluate(query)).not.toBe('granted');
});

it("does not read another browser's clipboard", async () => {
  const options = { permissions: ['clipboard-read', 'clipboard-write'] };
  const [first, second] = await Promise.all([open('', options), open('', options)]);
  await first.evaluate('navigator.clipboard.writeText("copied")');
  const read = (browser) => browser.evaluate('navigator.clipboard.readText()');
  expect([await read(first), await read(second)]).toEqual(['copied', '']);
});

it('goes offline', async () => {
  await expect(open('', { offline: true })).rejects.toThrow('ERR_INTERNET_DISCONNECTED');
});

it('answers HTTP authentication, once, and only for its origin', async () => {
  const guarded = site.serve(({ headers }, response) => {
    const isKnown = headers.authorization === `Basic ${btoa('ann:secret')}`;
    response
      .writeHead(isKnown ? 200 : 401, { 'www-authenticate': 'Basic', 'content-type': 'text/html' })
      .end(`<h1>${isKnown}</h1>`);
  });
  const enters = async (httpCredentials) => {
    const browser = await open(undefined, { httpCredentials });
    await browser.goto(guarded);
    return browser.isVisible('text=true');
  };
  expect(await enters({ username: 'ann', password: 'secret', origin: site.origin })).toBe(true);
  expect(await enters({ username: 'ann', password: 'wrong' })).toBe(false);
  expect(await enters({ username: 'ann', password: 'secret', origin: site.otherOrigin })).toBe(
    false,
  );
});

it('goes through a proxy that wants a password', async () => {
  const port = await listen(
    http.createServer(({ headers, url }, response) => {
      const isKnown = headers['proxy-authorization'] === `Basic ${btoa('ann:secret')}`;
      response
        .writeHead(isKnown ? 200 : 407, {
          'proxy-authenticate': 'Basic',
          'content-type': 'text/html',
        })
        .end(`<h1>Proxied ${url}</h1>`);
    }),
  );
  const browser = await open('Direct', {
    proxy: { server: `http://127.0.0.1:${port}`, username: 'ann', password: 'secret' },
  });
  expect(await browser.textContent('h1')).toBe(`Proxied ${await browser.url()}`);
});

it.runIf(process.platform !== 'win32')(
  'accepts a self-signed certificate only when told to',
  async () => {
    const project = createProject({});
    const args =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -keyout key -out cert';
    execFileSync('openssl', args.split(' '), { cwd: project.dir, stdio: 'ignore' });
    const server = https.createServer(
      { key: project.read('key'), cert: project.read('cert') },
      (_request, response) => response.end('Secure'),
    );
    const url = `https://127.0.0.1:${await listen(server)}`;
    const trusting = await open(undefined, { ignoreHTTPSErrors: true });
    await trusting.goto(url);
    expect(await trusting.content()).toContain('Secure');
    await expect((await open()).goto(url)).rejects.toThrow('ignoreHTTPSErrors');
  },
);

it.each([
  [{ device: 'iPhone 99' }, "'iPhone 15'"],
  [{ timezone: 'Mars/Olympus' }, 'a time zone such as'],
  [{ locale: 'de_DE' }, 'a locale such as'],
  [{ geolocation: { latitude: 100, longitude: 0 } }, 'from -90 to 90'],
  [{ permissions: ['camra'] }, "'camera'"],
  [{ httpCredentials: { user: 'ann', password: 'top-secret' } }, /username: a string.*\}\.$/],
])('refuses %j', async (options, message) => {
  await expect(createBrowser(options)).rejects.toThrow(message);
});
