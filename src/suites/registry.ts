import { AsyncLocalStorage } from 'node:async_hooks';
import type { Group } from '../engine/plan';
import { currentScope } from '../engine/scope';
import { callSite, displayPath, userFrames } from '../engine/source';
import { UniqueNames } from '../engine/unique-names';

/** A group while it is being declared. */
export class Suite {
  /** Mocha's `this`: it inherits what the enclosing suites' hooks have stored. */
  readonly shared: object;
  /** Its body has returned. */
  isClosed = false;
  private readonly names = new UniqueNames();

  constructor(
    readonly group: Group,
    parent?: Suite,
  ) {
    this.shared = Object.create(parent?.shared ?? Object.prototype) as object;
  }

  /** Two tests may have one title, but not one id. */
  idFor(name: string): string {
    return `${this.group.id} › ${this.names.take(name)}`;
  }
}

const declaring = new AsyncLocalStorage<Suite>();
/** Each file's top level, until a run takes it. */
const untaken = new Map<string, Suite>();
/** Node does not carry the asynchronous context into an ES module, so this cannot travel in it. */
let loadingFile: string | undefined;

let isClosed = false;

/** Under the command line, nothing that is declared after the loading would ever run. */
export function closeDeclarations(): void {
  isClosed = true;
  // Every store that is in use makes every promise of the run slower.
  declaring.disable();
}

/** The suite that `describe`, `it` or a hook is being called in. */
export function currentSuite(caller: string): Suite {
  if (currentScope()) {
    throw new Error(`${caller}() was called inside a test or hook. Move it into a describe().`);
  }
  const inner = declaring.getStore();
  if (inner?.isClosed ?? isClosed) {
    throw new Error(
      `${caller}() was called too late, from a timer or a promise. Declare tests as the file loads.`,
    );
  }
  if (inner) return inner;
  const path = loadingFile ?? declaringFile();
  const file = displayPath(path);
  const suite =
    untaken.get(path) ?? new Suite({ kind: 'group', id: file, title: '', file, children: [] });
  untaken.set(path, suite);
  return suite;
}

export function declareIn<Value>(suite: Suite, declare: () => Value): Value {
  const value = declaring.run(suite, declare);
  suite.isClosed = true;
  return value;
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
