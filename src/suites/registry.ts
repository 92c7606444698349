import { AsyncLocalStorage } from 'node:async_hooks';
import type { Group } from '../engine/plan';
import { currentScope } from '../engine/scope';
import { callSite, displayPath, userFrames } from '../engine/source';

/** A group while it is being declared. */
export class Suite {
  /** Mocha's `this`: it inherits what the enclosing suites' hooks have stored. */
  readonly shared: object;
  private readonly idCounts = new Map<string, number>();

  constructor(
    readonly group: Group,
    parent?: Suite,
  ) {
    this.shared = Object.create(parent?.shared ?? Object.prototype) as object;
  }

  /** Two tests may have one title, but not one id. */
  idFor(name: string): string {
    const count = (this.idCounts.get(name) ?? 0) + 1;
    this.idCounts.set(name, count);
    return `${this.group.id} › ${name}${count > 1 ? ` (${count})` : ''}`;
  }
}

const declaring = new AsyncLocalStorage<Suite>();
/** Each file's top level, until a run takes it. */
const untaken = new Map<string, Suite>();
/** Node does not carry the asynchronous context into an ES module, so this cannot travel in it. */
let loadingFile: string | undefined;

/** The suite that `describe`, `it` or a hook is being called in. */
export function currentSuite(caller: string): Suite {
  if (currentScope()) {
    throw new Error(`${caller}() was called inside a test or hook. Move it into a describe().`);
  }
  const inner = declaring.getStore();
  if (inner) return inner;
  const path = loadingFile ?? declaringFile();
  const file = displayPath(path);
  const suite =
    untaken.get(path) ?? new Suite({ kind: 'group', id: file, title: '', file, children: [] });
  untaken.set(path, suite);
  return suite;
}

export function declareIn<Value>(suite: Suite, declare: () => Value): Value {
  return declaring.run(suite, declare);
}

/** Whatever is declared at the top level during `load` belongs to this file. */
export async function declaringFor<Value>(
  path: string,
  load: () => Promise<Value>,
): Promise<Value> {
  loadingFile = path;
  try {
    return await load();
  } finally {
    loadingFile = undefined;
  }
}

/** Hands out what has been declared and not yet run, by file. */
export function takeDeclared(): Map<string, Group> {
  const groups = new Map([...untaken].map(([path, suite]) => [path, suite.group]));
  untaken.clear();
  return groups;
}

/** The module whose top level is running, rather than a helper that it calls. */
function declaringFile(): string {
  const [ownModule] = (callSite().stack ?? '').split(/\n\s+at .*node:internal/, 1);
  return userFrames(ownModule).at(-1)?.file ?? process.cwd();
}
