/** The agent's timers and frames, counted so that the page's own can be told from them. */

const FRAME_FALLBACK = 100;

/** In a frame sandboxed without scripts, no timer or listener of ours runs either. */
export const callbacksRun = ((): boolean => {
  let ran = false;
  const target = new EventTarget();
  target.addEventListener('probe', () => (ran = true));
  target.dispatchEvent(new Event('probe'));
  return ran;
})();

let expectedTimerId = 0;
let expectedFrameId = 0;

export function after(delay: number, callback: () => void): number {
  expectedTimerId++;
  return setTimeout(callback, delay);
}

/** A frame that is off screen or hidden may never be drawn, so a timer stands in. */
export function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    if (!callbacksRun) return resolve();
    const timer = after(FRAME_FALLBACK, resolve);
    expectedFrameId++;
    requestAnimationFrame(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/** Resolves after the tasks that are queued now, zero-delay timers included. */
export function tick(): Promise<null> {
  return new Promise((resolve) => (callbacksRun ? after(0, () => resolve(null)) : resolve(null)));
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
