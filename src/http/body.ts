import { types } from 'node:util';
import { show } from '../support/rules';
import { UsageError } from '../support/usage-error';

export type Payload = string | Uint8Array | Blob | FormData | URLSearchParams;

export interface EncodedBody {
  payload?: Payload;
  isJson?: boolean;
}

/** Takes a copy, because the test may change its object before the request has its turn. */
export function encodeBody(body: unknown): EncodedBody {
  if (body === undefined || body === null) return {};
  if (typeof body === 'string' || body instanceof Blob) return { payload: body };
  if (body instanceof URLSearchParams) return { payload: new URLSearchParams(body) };
  if (body instanceof FormData) return { payload: copyForm(body) };
  if (types.isAnyArrayBuffer(body)) return { payload: new Uint8Array(body).slice() };
  if (ArrayBuffer.isView(body)) {
    return { payload: new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice() };
  }
  if (typeof body === 'object' && Symbol.asyncIterator in body) {
    throw new UsageError('A stream cannot be a body. Read it into a Buffer, or use fs.openAsBlob.');
  }
  return { payload: toJson(body), isJson: true };
}

function copyForm(form: FormData): FormData {
  const copy = new FormData();
  for (const [name, value] of form) copy.append(name, value);
  return copy;
}

function toJson(body: unknown): string {
  try {
    if (typeof body === 'function' || typeof body === 'symbol') throw new Error('It is not data.');
    return JSON.stringify(body, refuseWhatJsonEmpties);
  } catch (error) {
    throw new UsageError(`The body cannot be sent as JSON. ${(error as Error).message}`);
  }
}

function refuseWhatJsonEmpties(_name: string, value: unknown): unknown {
  if (types.isPromise(value)) throw new Error(`It holds ${show(value)}.`);
  if (types.isMap(value) || types.isSet(value)) {
    throw new Error('It holds a Map or a Set: use a plain object or an array.');
  }
  if (value instanceof Blob) throw new Error('It holds a file: send files in a FormData.');
  return value;
}
