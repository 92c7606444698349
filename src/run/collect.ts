import { exportedClasses, unreachableClasses } from '../classes/collect';
import type { TestClass } from '../classes/declarations';
import { ClassModel } from '../classes/model';
import { planClasses } from '../classes/plan';
import { TimeoutError } from '../engine/errors';
import { failingGroup, type Group, type Plan } from '../engine/plan';
import { displayPath } from '../engine/source';
import { loadFile } from '../loader/load';
import { within } from '../support/within';
import { loadReceiving } from './hand-over';

const LOAD_TIMEOUT = 60_000;

export interface LoadedFile {
  /** Absolute. */
  path: string;
  classes: ClassModel[];
  /** Everything in it that is not a class. */
  groups: Group[];
}

export interface Collected {
  plan: Plan;
  files: LoadedFile[];
}

/** Loads files in order into one plan. One that fails to load becomes a failed entry. */
export async function collectFiles(paths: string[]): Promise<Collected> {
  const models = new Map<TestClass, ClassModel>();
  const files: LoadedFile[] = [];
  const sound: string[] = [];
  for (const path of paths) {
    const file: LoadedFile = { path, classes: [], groups: [] };
    files.push(file);
    try {
      await loadCode(file, models);
      sound.push(path);
    } catch (error) {
      file.groups = [failingGroup(displayPath(path), 'The file does not load', error)];
    }
  }
  const unreachable = unreachableClasses([...models.keys()], sound);
  for (const file of files) {
    file.groups.push(...unreachable.filter((group) => group.file === displayPath(file.path)));
  }
  return { plan: planFiles(files), files };
}

export function planFiles(files: LoadedFile[]): Plan {
  const { beforeAll, afterAll, groups } = planClasses([
    ...new Set(files.flatMap((f) => f.classes)),
  ]);
  const ofFile = (file: LoadedFile): Group[] => [
    ...file.classes.flatMap((model) => groups.get(model) ?? []),
    ...file.groups,
  ];
  // A class that two files export runs once.
  return { beforeAll, afterAll, groups: [...new Set(files.flatMap(ofFile))] };
}

async function loadCode(file: LoadedFile, models: Map<TestClass, ClassModel>): Promise<void> {
  const loaded = await within(
    LOAD_TIMEOUT,
    loadReceiving(() => loadFile(file.path)),
  );
  if (!loaded) {
    throw new TimeoutError(`A top-level await has not finished after ${LOAD_TIMEOUT / 1000} s.`);
  }
  const { exports, requests } = loaded;
  const handedOver = requests.flatMap((request) => request.classes);
  for (const type of new Set([...handedOver, ...exportedClasses(exports, file.path)])) {
    const model = models.get(type) ?? new ClassModel(type, file.path);
    model.browserOptions ??= requests.find(({ classes }) => classes.includes(type))?.options
      .browser;
    models.set(type, model);
    file.classes.push(model);
  }
}
