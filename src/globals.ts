/** `cstesting/globals`: the types of what the command line makes global. */
import type * as Api from './index';
import { installGlobals } from './suites/globals';

declare global {
  const describe: typeof Api.describe;
  const it: typeof Api.it;
  const test: typeof Api.test;
  const expect: typeof Api.expect;
  const beforeAll: typeof Api.beforeAll;
  const afterAll: typeof Api.afterAll;
  const beforeEach: typeof Api.beforeEach;
  const afterEach: typeof Api.afterEach;
  const before: typeof Api.before;
  const after: typeof Api.after;
}

installGlobals();
