import { checkOptions, checkValue } from '../support/rules';
import { aStatus } from './checks';
import { Cookies } from './cookies';
import { CLIENT_RULES, REQUEST_RULES, VERIFY_RULES } from './options';
import { prepareRequest, type PreparedRequest } from './prepare';
import { send } from './send';
import type { PendingResponse, RequestClient, RequestClientOptions, RequestOptions } from './types';

function createClient(defaults: RequestClientOptions[], cookies?: Cookies): RequestClient {
  function sendAs(
    method: string,
    url: string | URL,
    body: unknown,
    given: unknown = {},
  ): PendingResponse {
    const name = `request.${method}`;
    const prepare = (): PreparedRequest => {
      const options = checkOptions<RequestOptions>(given, REQUEST_RULES, `of ${name}`);
      return prepareRequest({ method, url, body, options }, defaults);
    };
    return send(name, prepare, cookies);
  }

  return {
    get: (url, options) => sendAs('get', url, undefined, options),
    head: (url, options) => sendAs('head', url, undefined, options),
    delete: (url, options) => sendAs('delete', url, undefined, options),
    post: (url, body, options) => sendAs('post', url, body, options),
    put: (url, body, options) => sendAs('put', url, body, options),
    patch: (url, body, options) => sendAs('patch', url, body, options),

    verifyStatus(method, url, status, given = {}) {
      const name = 'request.verifyStatus';
      const prepare = (): PreparedRequest => {
        checkValue(status, aStatus, 'The expected status');
        const { body, ...options } = checkOptions<typeof given>(given, VERIFY_RULES, `of ${name}`);
        return prepareRequest({ method, url, body, options }, defaults);
      };
      return send(name, prepare, cookies).expectStatus(status);
    },

    create(given = {}) {
      const own = checkOptions<RequestClientOptions>(given, CLIENT_RULES, 'of request.create');
      return createClient([...defaults, { ...own }], new Cookies());
    },
  };
}

/** Sends HTTP requests and checks their responses. It keeps no cookies: `request.create` does. */
export const request: RequestClient = createClient([]);
