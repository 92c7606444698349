import { clearTimeout, setTimeout } from './timers';

/** Settles as `promise` does, or resolves to undefined if that takes longer than `timeout` ms. */
export async function within<Value>(
  timeout: number,
  promise: Promise<Value>,
): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), timeout);
  });
  try {
    return await Promise.race([promise, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
