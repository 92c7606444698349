import { existsSync } from 'node:fs';
import path from 'node:path';
import type { TsConfigJson, TsConfigResult } from 'get-tsconfig';

export interface Project {
  configPath?: string;
  options: TsConfigJson.CompilerOptions;
  /** Where `paths` and `baseUrl` say that a bare import may be. */
  candidatesFor(specifier: string): string[];
}

const NO_PROJECT: Project = { options: {}, candidatesFor: () => [] };
const projects = new Map<string, Project>();

/** The nearest tsconfig.json above a file. It applies whether or not its `include` lists the file. */
export function projectOf(file: string): Project {
  const folder = path.dirname(file);
  let project = projects.get(folder);
  if (!project) {
    const config = path.join(folder, 'tsconfig.json');
    if (existsSync(config)) project = readProject(config);
    else project = folder === file ? NO_PROJECT : projectOf(folder);
    projects.set(folder, project);
  }
  return project;
}

function readProject(file: string): Project {
  const { parseTsconfig, createPathsMatcher } =
    require('get-tsconfig') as typeof import('get-tsconfig');
  const read = (configPath: string): TsConfigResult => {
    try {
      return { path: configPath, config: parseTsconfig(configPath) };
    } catch (error) {
      throw new Error(`${configPath} cannot be read.`, { cause: error });
    }
  };
  const root = read(file);
  // A root that only lists references, as Vite writes it, keeps its settings in those.
  const references = root.config.files?.length === 0 ? (root.config.references ?? []) : [];
  const referenced = references
    .map((reference) => path.resolve(path.dirname(file), reference.path))
    .map((target) => (target.endsWith('.json') ? target : path.join(target, 'tsconfig.json')))
    .filter((target) => existsSync(target))
    .map(read);
  const matchers = [root, ...referenced].map(createPathsMatcher);
  return {
    configPath: file,
    options: { ...referenced[0]?.config.compilerOptions, ...root.config.compilerOptions },
    candidatesFor: (specifier) => matchers.flatMap((matcher) => matcher?.(specifier) ?? []),
  };
}
