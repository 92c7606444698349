import type { ModuleMocker } from 'jest-mock';

let loaded: ModuleMocker | undefined;

/** @internal */
export function mocker(): ModuleMocker {
  loaded ??= new (require('jest-mock') as typeof import('jest-mock')).ModuleMocker(globalThis);
  return loaded;
}

/** Jest's `jest.fn`. */
export const fn = ((...args: []) => mocker().fn(...args)) as ModuleMocker['fn'];

/** Jest's `jest.spyOn`. A spy stays until its `mockRestore()`. */
export const spyOn = ((...args: [Console, 'log']) =>
  mocker().spyOn(...args)) as ModuleMocker['spyOn'];

/** @internal */
export function notOffered(feature: string): never {
  throw new Error(
    `${feature} is not offered: CSTesting has no module mocking, fake timers or snapshots, since ` +
      'all tests share one process. Use fn() and spyOn(), or keep this file under Jest.',
  );
}
