// The shop that the examples test. To look around it yourself: node examples/demo-shop/server.js
const { once } = require('node:events');
const { createServer } = require('node:http');
const { apiRoutes } = require('./api');
const { assetRoutes } = require('./assets');
const { HttpError, json } = require('./http');
const { errorPage, pageRoutes } = require('./pages');
const { Sessions } = require('./sessions');

const HOST = '127.0.0.1';

// Keys read 'GET /path'. A handler takes { request, url, session, id } and returns a reply.
const routes = { ...pageRoutes, ...apiRoutes, ...assetRoutes };

/** Serves the shop on loopback. Port 0 takes any free one. */
async function startShop({ port = 0 } = {}) {
  const sessions = new Sessions();
  const server = createServer(async (request, response) => {
    const { status, headers, body } = await answer(request, sessions.open(request, response));
    response.writeHead(status, { 'cache-control': 'no-store', ...headers }).end(body);
  });
  await once(server.listen(port, HOST), 'listening');

  return {
    url: `http://${HOST}:${server.address().port}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

async function answer(request, session) {
  try {
    const url = new URL(`http://${HOST}${request.url}`);
    const route = `${request.method} ${url.pathname}`;
    const handler = routes[route] ?? routes[route.replace(/[^/]+$/, ':id')];
    if (!handler) throw new HttpError(404, 'There is nothing at this address.');
    return await handler({ request, url, session, id: url.pathname.split('/').at(-1) });
  } catch (error) {
    if (!(error instanceof HttpError)) console.error(error);
    const { status = 500, message } = error;
    return request.url.startsWith('/api/')
      ? json({ error: message }, status)
      : errorPage(session, status, message);
  }
}

if (require.main === module) {
  startShop({ port: Number(process.env.PORT || 3000) }).then(
    ({ url }) => console.log(`The demo shop is at ${url}. Ctrl+C stops it.`),
    (error) => {
      console.error(`The demo shop cannot start: ${error.message}\nSet PORT to a free port.`);
      process.exitCode = 1;
    },
  );
}

module.exports = { startShop };
