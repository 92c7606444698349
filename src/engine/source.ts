import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceLocation } from './results';

const OWN_CODE = path.resolve(__dirname, '..') + path.sep;
const CALL_SITE_DEPTH = 24;
const FRAME_POSITION = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;

export interface UserFrame {
  text: string;
  /** Absolute. */
  file: string;
  line: number;
  column: number;
}

/** The lines of a stack trace that are neither ours, Node's nor a dependency's. */
export function userFrames(stack: string | undefined): UserFrame[] {
  return (stack ?? '').split('\n').flatMap((text) => {
    const [, place, line, column] = FRAME_POSITION.exec(text) ?? [];
    const file = place && toPath(place);
    if (!file || !isUserFile(file)) return [];
    // esbuild renames a decorated class to _Name inside itself, and Mocha's `this` is a Proxy.
    return [
      {
        text: text.replace(/at (async )?(_(?=[A-Z])|Proxy\.)/, 'at $1'),
        file,
        line: Number(line),
        column: Number(column),
      },
    ];
  });
}

function toPath(place: string): string | undefined {
  try {
    return place.startsWith('file:') ? fileURLToPath(place) : place;
  } catch {
    return undefined;
  }
}

function isUserFile(file: string): boolean {
  const isDependency = file.split(/[\\/]/).includes('node_modules');
  return path.isAbsolute(file) && !file.startsWith(OWN_CODE) && !isDependency;
}

/** How files are named in ids and reports: the same on every machine. */
export function displayPath(file: string): string {
  return path.relative(process.cwd(), file).split(path.sep).join('/');
}

/** Points an error at a place in a user's file that is not on the call stack. */
export function locate<Located extends Error>(error: Located, place: SourceLocation): Located {
  const frame = `    at ${path.resolve(place.file)}:${place.line}:${place.column}`;
  error.stack = `${error.name}: ${error.message}\n${frame}`;
  return error;
}

/** The current stack, deep enough to reach the user's code from anywhere in ours. */
export function callSite(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = CALL_SITE_DEPTH;
  const site = new Error();
  Error.stackTraceLimit = limit;
  return site;
}

/** Gives an error the stack that `site` had, so that it points at the call which led to it. */
export function blame<Blamed extends Error>(error: Blamed, site: Error): Blamed {
  const frames = (site.stack ?? '').split('\n').slice(1);
  const outside = frames.filter((frame) => !frame.includes(OWN_CODE));
  error.stack = [`${error.name}: ${error.message}`, ...outside].join('\n');
  return error;
}
