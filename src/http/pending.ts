import { Call } from '../engine/call';
import { isError } from '../engine/errors';
import type { ApiResponse, PendingResponse } from './types';

/**
 * Makes a call's promise one that checks can be chained to. Each check is a call of its own, so
 * that it fails at its own line. `onAwaited` is told when the test's code awaits any link.
 */
export function pendingResponse(call: Call<ApiResponse>, onAwaited: () => void): PendingResponse {
  const listen = call.promise.then.bind(call.promise);

  function link<Value>(use: (response: ApiResponse) => Value): Call<Value> {
    // Listening hands this call's failure to the next link, which alone answers for it.
    void listen(
      (response) => {
        try {
          if (!next.isSettled) next.resolve(use(response));
        } catch (error) {
          next.reject(error);
        }
      },
      (error: unknown) => passOn(next, error),
    );
    const next = new Call<Value>({ title: call.title });
    return next;
  }

  const check = (use: (response: ApiResponse) => ApiResponse): PendingResponse =>
    pendingResponse(link(use), onAwaited);

  const methods: Omit<PendingResponse, keyof Promise<ApiResponse>> = {
    expectStatus: (status) => check((response) => response.expectStatus(status)),
    expectHeader: (name, value) => check((response) => response.expectHeader(name, value)),
    expectBody: (expected) => check((response) => response.expectBody(expected)),
    expectJson: (...given) => check((response) => response.expectJson(...given)),
    getResponse: <Body>() =>
      noticingAwait(link((response) => response.getResponse<Body>()).promise, onAwaited),
  };
  return Object.assign(noticingAwait(call.promise, onAwaited), methods);
}

function noticingAwait<Value>(promise: Promise<Value>, onAwaited: () => void): Promise<Value> {
  const then = promise.then.bind(promise);
  promise.then = (onFulfilled, onRejected) => {
    onAwaited();
    return then(onFulfilled, onRejected);
  };
  return promise;
}

/** Fails a link with an earlier link's error, which goes on pointing at that link's line. */
function passOn<Value>(call: Call<Value>, error: unknown): void {
  if (call.scope || !isError(error)) return call.cancel(error);
  // Outside a test, cancelling would keep Node from reporting a failure that nobody awaits.
  const { stack } = error;
  call.reject(error);
  error.stack = stack;
}
