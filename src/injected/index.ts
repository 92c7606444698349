/** Runs in every document before its scripts, in a world of its own that the page cannot touch. */
import { agent } from './agent';
import { listenToInput } from './guard';
import { AGENT_NAME } from './protocol';
import { watchForMotion } from './stillness';

if (!(AGENT_NAME in globalThis)) {
  Object.assign(globalThis, { [AGENT_NAME]: agent });
  listenToInput();
  watchForMotion();
}
