import { buffer } from 'node:stream/consumers';
import { useSite } from '../support/site';

/** A site that can also give fixed replies, redirect, and say what it was sent. */
export function useApi() {
  const site = useSite();
  const reply = (status, headers, body, pathname) =>
    site.serve((_request, response) => response.writeHead(status, headers).end(body), pathname);
  const json = (value, status = 200) =>
    reply(status, { 'content-type': 'application/json' }, JSON.stringify(value));
  const redirect = (status, location, headers) => reply(status, { location, ...headers });
  const echo = (pathname) =>
    site.serve(async (request, response) => {
      const { method, url, headers } = request;
      const body = (await buffer(request)).toString();
      response.writeHead(200, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ method, url, headers, body }));
    }, pathname);
  return Object.assign(site, { reply, json, redirect, echo });
}

/** What an echo says that it was sent. */
export const sent = async (pending) => (await pending.getResponse()).body;

/** The message of a request that must fail. */
export const messageOf = (pending) =>
  pending.then(
    () => Promise.reject(new Error('The request was meant to fail, but it passed.')),
    (error) => error.message,
  );
