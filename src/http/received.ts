import { TextDecoder } from 'node:util';
import type { ResponseData } from './types';

const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/i;
const CHARSET = /charset="?([\w-]+)/i;

/** A response, with what a failure needs in order to show it. */
export interface Received {
  /** Method and URL, safe to show. */
  title: string;
  data: ResponseData;
  /** Those that went either way, in case the body repeats them. */
  credentials: string[];
}

export function readResponse(response: Response, bytes: Buffer): ResponseData {
  const headers = Object.fromEntries(response.headers);
  // Commas cannot separate cookies: their dates have them.
  if ('set-cookie' in headers) headers['set-cookie'] = response.headers.getSetCookie().join('\n');
  const contentType = headers['content-type'] ?? '';
  const rawBody = decode(bytes, decoderFor(contentType));
  const body = JSON_TYPE.test(contentType) ? parseIfJson(rawBody) : rawBody;
  return { status: response.status, headers, body, rawBody, bytes, url: response.url };
}

function decode(bytes: Buffer, decoder: TextDecoder): string {
  if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
  // Some versions of Node read it as Latin-1, which has no € and no curly quotes.
  return (require('iconv-lite') as typeof import('iconv-lite')).decode(bytes, decoder.encoding);
}

function decoderFor(contentType: string): TextDecoder {
  try {
    return new TextDecoder(CHARSET.exec(contentType)?.[1]);
  } catch {
    // An unknown charset is read as UTF-8.
    return new TextDecoder();
  }
}

function parseIfJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
