import { once } from 'node:events';
import http from 'node:http';
import { afterAll, beforeAll } from 'vitest';

/** A server on loopback for one test file, to which tests add pages and handlers as they go. */
export function useSite() {
  const routes = new Map();
  const server = http.createServer((request, response) => {
    site.requests.push(request.url);
    const route = routes.get(new URL(request.url, site.origin).pathname);
    if (typeof route === 'function') return route(request, response);
    response.writeHead(route === undefined ? 404 : 200, {
      'content-type': 'text/html; charset=utf-8',
    });
    response.end(`<!doctype html>${route ?? 'Not found'}`);
  });
  const site = {
    origin: '',
    /** The same server as another site, which Chrome gives a process of its own. */
    otherOrigin: '',
    requests: [],
    /** Serves HTML or a handler, and gives its URL. */
    serve(route, pathname = `/page-${routes.size}`) {
      routes.set(pathname, route);
      return site.origin + pathname;
    },
    serveCrossSite: (route, pathname) =>
      site.serve(route, pathname).replace(site.origin, site.otherOrigin),
    /** A URL whose answer waits until `release` is called. */
    held(html = '') {
      const released = withResolvers();
      const requested = withResolvers();
      const url = site.serve(async (_request, response) => {
        requested.resolve();
        await released.promise;
        response.writeHead(200, { 'content-type': 'text/html' }).end(html);
      });
      return { url, release: released.resolve, requested: requested.promise };
    },
  };
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    site.origin = `http://127.0.0.1:${server.address().port}`;
    site.otherOrigin = `http://localhost:${server.address().port}`;
  });
  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });
  return site;
}

export function withResolvers() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

/** A port on loopback on which nothing listens. */
export async function freePort() {
  const server = http.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
