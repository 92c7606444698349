import { exportedClasses, unreachableClasses } from '../classes/collect';
import type { TestClass } from '../classes/declarations';
import { ClassModel } from '../classes/model';
import { TimeoutError } from '../engine/errors';
import { failingGroup, type Group, type Plan } from '../engine/plan';
import { displayPath } from '../engine/source';
import { wantsTsNode } from '../loader/choice';
import { CODE_FILE } from '../loader/discover';
import { loadFile } from '../loader/load';
import { whyNoTsNode } from '../loader/ts-node';
import { installGlobals } from '../suites/globals';
import { declaringFor, takeDeclared } from '../suites/registry';
import { UsageError } from '../support/usage-error';
import { within } from '../support/within';
import { checkNothingFollows, loadReceiving } from './hand-over';
import type { Settings } from './settings';

export const LOAD_TIMEOUT = 60_000;

export interface LoadedFile {
  /** Absolute. */
  path: string;
  classes: ClassModel[];
  /** Everything in it that is not a class. */
  groups: Group[];
}

export interface Collected {
  files: LoadedFile[];
  warnings: string[];
}

/** Loads files in order: code as code, anything else as a flow. One that fails is a failed entry. */
export async function collectFiles(
  paths: string[],
  settings: Settings,
  takesDeclared = true,
): Promise<Collected> {
  const collector = new Collector(settings);
  if (takesDeclared) collector.addDeclared();
  for (const path of paths) await collector.add(path);
  return collector.finish();
}

export function planFiles(files: LoadedFile[]): Plan {
  const models = [...new Set(files.flatMap((file) => file.classes))];
  if (models.length === 0)
    return { beforeAll: [], afterAll: [], groups: files.flatMap((file) => file.groups) };
  // It brings the whole driver with it.
  const { planClasses } = require('../classes/plan') as typeof import('../classes/plan');
  const { beforeAll, afterAll, groups } = planClasses(models);
  const ofFile = (file: LoadedFile): Group[] => [
    ...file.classes.flatMap((model) => groups.get(model) ?? []),
    ...file.groups,
  ];
  // A class that two files export runs once.
  return { beforeAll, afterAll, groups: [...new Set(files.flatMap(ofFile))] };
}

class Collector {
  private readonly files = new Map<string, LoadedFile>();
  private readonly models = new Map<TestClass, ClassModel>();
  private readonly loadedPaths: string[] = [];
  private readonly warnings = new Set<string>();

  constructor(private readonly settings: Settings) {}

  /** Takes what `describe` and `it` have declared since the last time. */
  addDeclared(): void {
    for (const [path, group] of takeDeclared()) this.fileAt(path).groups.push(group);
  }

  async add(path: string): Promise<void> {
    if (this.loadedPaths.includes(path)) return;
    const file = this.fileAt(path);
    this.checkLoader(path);
    try {
      if (CODE_FILE.test(path)) await this.loadCode(file);
      else this.loadFlow(file);
    } catch (error) {
      // Half a file would run without the hooks that its other half declares.
      takeDeclared();
      file.groups = [failingGroup(displayPath(path), 'The file does not load', error)];
    }
  }

  finish(): Collected {
    const files = [...this.files.values()];
    const { groups: unreachable, warnings } = unreachableClasses(
      [...this.models.keys()],
      this.loadedPaths,
    );
    for (const file of files) {
      file.groups.push(...unreachable.filter((group) => group.file === displayPath(file.path)));
    }
    return { files, warnings: [...this.warnings, ...warnings] };
  }

  private fileAt(path: string): LoadedFile {
    const file = this.files.get(path) ?? { path, classes: [], groups: [] };
    this.files.set(path, file);
    return file;
  }

  private checkLoader(path: string): void {
    const problem = wantsTsNode(path) ? whyNoTsNode(path) : undefined;
    if (!problem) return;
    if (this.settings.loader) throw new UsageError(`${problem}, or leave out --loader ts-node.`);
    this.warnings.add(`emitDecoratorMetadata has no effect, since ${problem}`);
  }

  private loadFlow(file: LoadedFile): void {
    const { planFlow } = require('../flows/plan') as typeof import('../flows/plan');
    const { group, warnings } = planFlow(file.path, { strict: this.settings.strict ?? false });
    file.groups.push(group);
    for (const warning of warnings) this.warnings.add(warning);
    this.loadedPaths.push(file.path);
  }

  private async loadCode(file: LoadedFile): Promise<void> {
    installGlobals();
    const loading = declaringFor(file.path, () => loadReceiving(() => loadFile(file.path)));
    const loaded = await within(LOAD_TIMEOUT, loading);
    if (!loaded) {
      throw new TimeoutError(`A top-level await has not finished after ${LOAD_TIMEOUT / 1000} s.`);
    }
    if (loaded.exports === undefined && loaded.requests.length > 0) checkNothingFollows(file.path);
    this.loadedPaths.push(file.path);
    this.addDeclared();
    const { requests } = loaded;
    const handedOver = requests.flatMap((request) => request.classes ?? []);
    for (const type of new Set([...handedOver, ...exportedClasses(loaded.exports, file.path)])) {
      const model = this.models.get(type) ?? new ClassModel(type, file.path);
      model.browserOptions ??= requests.find(({ classes }) => classes?.includes(type))?.options
        .browser;
      this.models.set(type, model);
      file.classes.push(model);
    }
    for (const path of requests.flatMap((request) => request.files ?? [])) await this.add(path);
  }
}
