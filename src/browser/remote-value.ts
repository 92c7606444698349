import type { Protocol } from 'devtools-protocol';

type Serialized = Protocol.Runtime.DeepSerializedValue;
type Entry = [key: string | Serialized, value: Serialized];

/** Rebuilds a value from Chrome's deep serialization. What is not data becomes a description. */
export function fromRemote(remote: Serialized, seen = new Map<number, unknown>()): unknown {
  const { type, weakLocalObjectReference: reference } = remote;
  const value: unknown = remote.value;
  if (reference !== undefined && seen.has(reference)) return seen.get(reference);
  const remember = <Built>(built: Built): Built => {
    if (reference !== undefined) seen.set(reference, built);
    return built;
  };
  const inner = (item: string | Serialized): unknown =>
    typeof item === 'string' ? item : fromRemote(item, seen);

  switch (type as string) {
    case 'undefined':
    case 'function':
    case 'symbol':
      return undefined;
    case 'null':
      return null;
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      return Number(value);
    case 'bigint':
      return BigInt(value as string);
    case 'date':
      return remember(new Date(value as string));
    case 'regexp': {
      const { pattern, flags } = value as { pattern: string; flags?: string };
      return remember(new RegExp(pattern, flags));
    }
    case 'array':
    case 'nodelist':
    case 'htmlcollection': {
      const array = remember<unknown[]>([]);
      for (const item of (value ?? []) as Serialized[]) array.push(inner(item));
      return array;
    }
    case 'set': {
      const set = remember(new Set());
      for (const item of (value ?? []) as Serialized[]) set.add(inner(item));
      return set;
    }
    case 'map': {
      const map = remember(new Map());
      for (const [key, item] of (value ?? []) as Entry[]) map.set(inner(key), inner(item));
      return map;
    }
    case 'object': {
      const object = remember({});
      for (const [key, item] of (value ?? []) as Entry[]) {
        const property = {
          value: inner(item),
          enumerable: true,
          writable: true,
          configurable: true,
        };
        Object.defineProperty(object, inner(key) as string, property);
      }
      return object;
    }
    default:
      return `[${type}]`;
  }
}

/** Whether any part of it is of a kind that Chrome names without giving its content. */
export function hasOpaqueParts(remote: Serialized): boolean {
  return /"type":"(platformobject|proxy|error|typedarray)"/.test(JSON.stringify(remote));
}

/**
 * Runs in the page, on a result with such parts, and gives a copy with them as plain data:
 * a DOMRect, a framework's reactive proxy, an Error.
 */
export const MAKE_PLAIN = `function () {
  const copies = new Map();
  const copy = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    const isKnown = [Node, Window, Date, RegExp, Map, Set].some((type) => value instanceof type);
    if (isKnown || copies.has(value)) return copies.get(value) ?? value;
    if (value instanceof Error) return { name: value.name, message: value.message };
    if (typeof value.toJSON === 'function') return copy(value.toJSON());
    const isList = Symbol.iterator in value;
    const plain = isList ? [] : {};
    copies.set(value, plain);
    if (isList) for (const item of value) plain.push(copy(item));
    else for (const key in value) if (typeof value[key] !== 'function') plain[key] = copy(value[key]);
    return plain;
  };
  return copy(this);
}`;
