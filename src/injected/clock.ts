/** The agent's timers and frames, kept apart from the page's own. */

const FRAME_FALLBACK = 100;

let expectedTimerId = 0;
let expectedFrameId = 0;

/** Unlike setTimeout, it also works in a frame that is sandboxed without scripts. */
export function delay(duration: number): Promise<void> {
  return scheduler.postTask(() => {}, { delay: Math.ceil(duration) });
}

/** A frame that is off screen or hidden may never be drawn, so a timer stands in. */
export function nextFrame(): Promise<unknown> {
  expectedFrameId++;
  return Promise.race([new Promise(requestAnimationFrame), delay(FRAME_FALLBACK)]);
}

/** Resolves after the tasks that are queued now, the page's zero-delay timers included. */
export async function tick(): Promise<null> {
  if (matchMedia('(scripting: none)').matches) {
    await delay(0);
  } else {
    expectedTimerId++;
    await new Promise((resolve) => setTimeout(resolve));
  }
  return null;
}

/**
 * Whether the page has asked for a timer or an animation frame since the last call. Ids are
 * handed out in sequence to all worlds of a document, so a gap is the page's doing.
 */
export function pageHasScheduledWork(): boolean {
  const timerId = setTimeout(() => {});
  const frameId = requestAnimationFrame(() => {});
  clearTimeout(timerId);
  cancelAnimationFrame(frameId);
  const hasGap = timerId !== expectedTimerId + 1 || frameId !== expectedFrameId + 1;
  expectedTimerId = timerId;
  expectedFrameId = frameId;
  return hasGap;
}

/** Does something to the page and, if the page reacts with a timer, lets that run too. */
export async function withAftermath(act: () => void): Promise<void> {
  const before = probeTimerId();
  act();
  if (probeTimerId() !== before + 1) await tick();
}

function probeTimerId(): number {
  const id = setTimeout(() => {});
  clearTimeout(id);
  expectedTimerId++;
  return id;
}
