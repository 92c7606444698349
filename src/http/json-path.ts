import { suggest } from '../support/nearest';
import { aString, checkValue } from '../support/rules';
import { UsageError } from '../support/usage-error';

const ROOT = /^\$(?=$|[.[])/;
const SEGMENT = /\.([^.[\]]+)|\[(\d+)\]|\["([^"]*)"\]|\['([^']*)'\]/gy;

export interface Segment {
  key: string;
  /** The path up to this segment, for errors. */
  parent: string;
}

export type Lookup = { value: unknown } | { whyMissing: string };

export function parsePath(path: string): Segment[] {
  checkValue(path, aString, 'The path of expectJson');
  const rooted = withRoot(path);
  const matches = [...rooted.slice(1).matchAll(SEGMENT)];
  if (`$${matches.map(([text]) => text).join('')}` !== rooted) {
    throw new UsageError(
      `The path ${JSON.stringify(path)} is malformed. Write it like user.name, items[0].id or ` +
        '["key.with.dots"]. $ is the whole body.',
    );
  }
  return matches.map((match) => ({
    key: match.slice(1).find((group) => group !== undefined) ?? '',
    parent: rooted.slice(0, match.index + 1),
  }));
}

function withRoot(path: string): string {
  if (ROOT.test(path)) return path;
  return path.startsWith('[') ? `$${path}` : `$.${path}`;
}

export function lookUp(json: unknown, segments: Segment[]): Lookup {
  let value = json;
  for (const { key, parent } of segments) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) {
      return { whyMissing: `${parent} ${describeLack(value, key)}` };
    }
    value = (value as Record<string, unknown>)[key];
  }
  return { value };
}

function describeLack(value: unknown, key: string): string {
  if (value === null) return 'is null.';
  if (Array.isArray(value)) return `is a list of length ${value.length}.`;
  if (typeof value !== 'object') return `is a ${typeof value}.`;
  const keys = Object.keys(value);
  return keys.length > 0 ? `has no "${key}". ${suggest(key, keys)}` : 'is an empty object.';
}
