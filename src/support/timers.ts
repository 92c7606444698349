// Taken before any test file loads. Fake timers replace the globals, and also what these modules export.
import timers from 'node:timers';
import promises from 'node:timers/promises';

export const { clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } = timers;
export const { setImmediate: nextTurn, setTimeout: sleep } = promises;

/** In ms. Node fires a longer timer at once. */
export const MAX_TIMER = 2 ** 31 - 1;
