/** There is no Chrome to drive. The message says why, and what to do about it. */
export class ChromeLaunchError extends Error {
  override name = 'ChromeLaunchError';
}
