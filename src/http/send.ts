import { Call } from '../engine/call';
import type { Cookies } from './cookies';
import { Exchange } from './exchange';
import { joinLine } from './line';
import { pendingResponse } from './pending';
import type { PreparedRequest } from './prepare';
import { checkableResponse } from './response';
import type { ApiResponse, PendingResponse } from './types';

/** Makes a request a call of the running test. `name` is its title if `prepare` throws. */
export function send(
  name: string,
  prepare: () => PreparedRequest,
  cookies: Cookies | undefined,
): PendingResponse {
  let request: PreparedRequest;
  try {
    request = prepare();
  } catch (error) {
    // It fails in its turn, so that the requests before it are still sent.
    return enqueue(name, () => {
      throw error;
    });
  }
  const exchange = new Exchange(request, cookies);
  const run = async (call: Call<ApiResponse>): Promise<ApiResponse> => {
    call.onCancel = () => exchange.abort();
    const received = await exchange.run();
    const step = call.begin()?.result;
    if (step) step.title += ` → ${received.data.status}`;
    return checkableResponse(received);
  };
  return enqueue(request.title, run, request.credentials);
}

function enqueue(
  title: string,
  work: (call: Call<ApiResponse>) => Promise<ApiResponse>,
  credentials: string[] = [],
): PendingResponse {
  const call = new Call<ApiResponse>({ title, kind: 'request' });
  // The report also shows output and lines of source, where these may be written out.
  for (const credential of credentials) call.scope?.attempt.setup.secrets.add(credential);
  const { turn, markAwaited } = joinLine(call);
  turn
    .then(async () => {
      // In Java, nothing after a line that throws would have run.
      const unheard = call.scope?.unheardFailure;
      if (unheard) call.cancel(unheard.error);
      if (call.isSettled) return;
      call.begin();
      call.resolve(await work(call));
    })
    .catch((error: unknown) => call.reject(error));
  return pendingResponse(call, markAwaited);
}
