import { types } from 'node:util';
import { Script } from 'node:vm';
import { show } from '../support/rules';

/** Compilers put calls to these into functions, but define them outside. */
const ESBUILD_HELPERS: Record<string, string> = {
  __name: '(target) => target',
  __publicField: '(target, key, value) => { target[key] = value; }',
  __spreadValues: 'Object.assign',
  __spreadProps: 'Object.assign',
  __assign: 'Object.assign',
  __pow: 'Math.pow',
};
const TSLIB_HELPERS = [
  ...(['__awaiter', '__generator', '__rest', '__spreadArray', '__values', '__read'] as const),
  '__setFunctionName' as const,
];

export interface PageScript {
  expression: string;
  /** It has statements with a top-level `await`. */
  replMode?: boolean;
}

/** What to run in the page for a function or a string, with its arguments. */
export function toPageScript(script: unknown, args: unknown[]): PageScript {
  const argumentList = args.map((arg) => toLiteral(arg, [])).join(', ');
  if (typeof script === 'function') {
    return { expression: `(${functionSource(String(script))})(${argumentList})` };
  }
  if (typeof script !== 'string') {
    throw new Error(`The script must be a function or a string, but it is ${show(script)}.`);
  }
  const asBody = (body: string): PageScript => ({
    expression: `(async function () {${body}\n})(${argumentList})`,
  });
  const bare = script.trim().replace(/;$/, '');
  if (/^(async\s*)?(function\b|\([^()]*\)\s*=>|[\w$]+\s*=>)/.test(bare) && parses(`(${bare}\n)`)) {
    const call = `typeof value === 'function' ? value(${argumentList}) : value`;
    return { expression: `((value) => ${call})((${bare}\n))` };
  }
  const needsFunction = /\b(await|arguments)\b/.test(bare);
  if (!needsFunction && parses(`(${bare}\n)`)) return { expression: `(${bare}\n)` };
  if (parses(`async function f() { return (${bare}\n) }`)) return asBody(`return (${bare}\n)`);
  // In a block, `const` and `let` can be declared again by the next call.
  if (parses(script) && !/\barguments\b/.test(script)) return { expression: `{${script}\n}` };
  // As in Selenium, a script may use `return` and `arguments`.
  const isBody =
    /\b(return|arguments)\b/.test(script) && parses(`async function f() {${script}\n}`);
  return isBody ? asBody(script) : { expression: script, replMode: true };
}

function parses(source: string): boolean {
  try {
    new Script(source);
    return true;
  } catch {
    return false;
  }
}

function functionSource(source: string): string {
  // A method's source lacks the word `function`.
  const expression = parses(`(${source})`) ? source : `Object.values({${source}})[0]`;
  if (!parses(`(${expression})`)) {
    throw new Error('A bound or built-in function has no source to send. Wrap it in an arrow.');
  }
  const helpers = Object.entries(ESBUILD_HELPERS).filter(([name]) => source.includes(name));
  for (const name of TSLIB_HELPERS.filter((helper) => source.includes(helper))) {
    helpers.push([name, String((require('tslib') as Record<string, unknown>)[name])]);
  }
  const definitions = helpers.map(([name, helper]) => `const ${name} = ${helper};`).join('');
  return definitions ? `(() => {${definitions} return ${expression}})()` : expression;
}

function toLiteral(value: unknown, parents: unknown[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  if (typeof value === 'boolean' || value === undefined || value === null) return String(value);
  if (typeof value !== 'object' || value instanceof Promise) {
    throw new Error(`An argument must be data that can go to the page, but one is ${show(value)}.`);
  }
  if ('getByRole' in value)
    throw new Error('A locator cannot go to the page. Pass a selector, and look it up there.');
  if (parents.includes(value)) throw new Error('An argument contains itself, and cannot be sent.');
  const inner = (item: unknown): string => toLiteral(item, [...parents, value]);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join(', ')}]`;
  if (types.isDate(value)) return `new Date(${value.getTime()})`;
  if (types.isRegExp(value)) return String(value);
  if (types.isMap(value)) return `new Map(${inner([...value])})`;
  if (types.isSet(value)) return `new Set(${inner([...value])})`;
  if (types.isUint8Array(value)) return `new Uint8Array([${value.join()}])`;
  if (value instanceof URL) return JSON.stringify(value.href);
  // Computed keys, so that "__proto__" is a key like any other.
  const entries = Object.entries(value).map(([key, item]) => `[${inner(key)}]: ${inner(item)}`);
  return `{${entries.join(', ')}}`;
}
