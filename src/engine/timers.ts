// As support/timers.ts, which the engine may not import: a test's fake timers must not stall it.
import timers from 'node:timers';

export const { clearTimeout, setImmediate, setTimeout } = timers;
