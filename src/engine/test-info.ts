import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { contentTypeOf } from './content-type';
import { SkipSignal } from './errors';
import type { Attachment, TestStatus } from './results';
import { currentScope } from './scope';
import type { Secrets } from './secrets';
import { runStep } from './steps';

const MAX_ATTACHMENT_MB = 10;

export interface AttachmentSource {
  body?: string | Uint8Array;
  /** A file, which is read at once. */
  path?: string;
  contentType?: string;
}

/** The running test, as its hooks and body can see it. */
export interface TestInfo {
  readonly title: string;
  /** In lower case, without `@`. */
  readonly tags: string[];
  /** 1 at first, 2 on the first retry. */
  readonly attempt: number;
  /** So far. In an After hook, it is how the test went. */
  readonly status: TestStatus;
  /** The first thing that was thrown. */
  readonly error: unknown;
  /** Aborts when the test times out, is interrupted or ends. */
  readonly signal: AbortSignal;
  /** Ends the test here, as skipped. */
  skip(reason?: string): never;
  annotate(type: string, description?: string): void;
  /** Adds a file to the test's row in the report. */
  attach(name: string, source: AttachmentSource): void;
}

export function testInfo(): TestInfo {
  const attempt = currentScope()?.attempt;
  if (!attempt) throw new Error('testInfo() works only while a test or hook is running.');
  const { test, number, secrets } = attempt.setup;
  return {
    title: test.title,
    tags: [...test.tags],
    attempt: number,
    get status() {
      return attempt.status;
    },
    get error() {
      return attempt.errors[0];
    },
    get signal() {
      return attempt.signal;
    },
    skip(reason = 'It called testInfo().skip()') {
      throw new SkipSignal(reason);
    },
    annotate(type, description) {
      const text = description === undefined ? undefined : secrets.mask(String(description));
      attempt.annotations.push({ type: String(type), description: text });
    },
    attach(name, source) {
      attempt.attachments.push(readAttachment(String(name), source, secrets));
    },
  };
}

function readAttachment(name: string, source: AttachmentSource, secrets: Secrets): Attachment {
  const { body, path: file, contentType } = source ?? {};
  const hasBody = typeof body === 'string' || body instanceof Uint8Array;
  if (hasBody === (typeof file === 'string')) {
    throw new Error(`The attachment "${name}" needs either a body (a string or Buffer) or a path.`);
  }
  const size = hasBody ? Buffer.byteLength(body) : statSync(file ?? '').size;
  if (size > MAX_ATTACHMENT_MB * 1024 ** 2) {
    const note = `Left out: it is ${Math.ceil(size / 1024 ** 2)} MB, and the limit is ${MAX_ATTACHMENT_MB} MB.`;
    return readAttachment(
      name,
      { body: file ? `${note} It is at ${path.resolve(file)}.` : note },
      secrets,
    );
  }
  const content =
    typeof body === 'string' ? secrets.mask(body) : (body ?? readFileSync(file ?? ''));
  const guessed = contentTypeOf(file ?? name);
  const fallback = typeof body === 'string' ? 'text/plain' : 'application/octet-stream';
  return {
    name,
    contentType: contentType ?? guessed ?? fallback,
    body: Buffer.from(content).toString('base64'),
  };
}

/** Marks a step in the report. With a function, groups and times what it does, and gives its value. */
export function step(name: string): void;
export function step<Value>(name: string, work: () => Value): Value;
export function step(name: string, work: () => unknown = () => {}): unknown {
  return runStep(String(name), () => work());
}
