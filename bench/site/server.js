const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { buildApp } = require('../../test/apps/build');

const REQUEST_DELAY = 30;
const FRUITS = ['Apple', 'Apricot', 'Grape', 'Mango', 'Papaya'];

/** Serves the form and the React app on loopback. */
async function startSite() {
  const app = await buildApp('react');
  const read = (name) => readFileSync(path.join(__dirname, name), 'utf8');
  const pages = { '/form': read('form.html'), '/steps': read('steps.html'), '/': app };
  const server = http.createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const later = (body) => setTimeout(() => response.end(body), REQUEST_DELAY);
    if (pathname === '/api/step') return later(`Step ${searchParams.get('number')} done`);
    if (pathname === '/api/fruits') return later(JSON.stringify(FRUITS));
    response.writeHead(pathname in pages ? 200 : 404, {
      'content-type': 'text/html; charset=utf-8',
    });
    response.end(pages[pathname]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}

module.exports = { startSite };
