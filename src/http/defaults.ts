import { AsyncLocalStorage } from 'node:async_hooks';

/** @internal */
export interface RunDefaults {
  baseURL?: string;
}

const storage = new AsyncLocalStorage<RunDefaults>();

/**
 * Gives every request made inside `work` the settings of a run.
 * @internal
 */
export function withRequestDefaults<Value>(defaults: RunDefaults, work: () => Value): Value {
  return storage.run(defaults, work);
}

/** @internal */
export function runDefaults(): RunDefaults {
  return storage.getStore() ?? {};
}
