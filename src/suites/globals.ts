import { expect } from '../expect/expect';
import { mocker, notOffered } from '../expect/mocks';
import { afterAll, afterEach, beforeAll, beforeEach, describe, it } from './declare';
import { currentSuite } from './registry';

const MOCKER_METHODS = [
  ...['fn', 'spyOn', 'replaceProperty', 'isMockFunction', 'mocked'],
  ...['clearAllMocks', 'resetAllMocks', 'restoreAllMocks'],
];

/** As much of Jest's `jest` object as makes sense here. The rest says why it is missing. */
const jest = new Proxy(
  {},
  {
    get: (_blank, name) => {
      if (typeof name !== 'string' || name === 'then') return undefined;
      return (...args: unknown[]): unknown => {
        if (name === 'setTimeout') return (currentSuite(name).group.timeout = Number(args[0]));
        if (name === 'retryTimes') return (currentSuite(name).group.retries = Number(args[0]));
        if (name === 'useRealTimers') return undefined;
        if (!MOCKER_METHODS.includes(name)) return notOffered(`jest.${name}()`);
        return Reflect.apply(Reflect.get(mocker(), name) as () => unknown, mocker(), args);
      };
    },
  },
);

const GLOBALS = {
  ...{ describe, it, test: it, expect, beforeAll, afterAll, beforeEach, afterEach },
  // Mocha's and Jest's other names.
  ...{ before: beforeAll, after: afterAll, context: describe, specify: it, jest },
  ...{ xdescribe: describe.skip, xcontext: describe.skip, xit: it.skip, xtest: it.skip },
  ...{ fdescribe: describe.only, fit: it.only },
};

/** Those of another runner that this process is running under are left alone. */
export function installGlobals(): void {
  for (const [name, value] of Object.entries(GLOBALS)) {
    if (!(name in globalThis)) Reflect.set(globalThis, name, value);
  }
}
