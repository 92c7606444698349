import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describeError } from '../engine/errors';
import { displayPath } from '../engine/source';
import { chooseLoader } from '../loader/choice';
import { readSource } from '../loader/compile';
import { describeMissing } from '../loader/discover';
import { loadFile } from '../loader/load';
import { decodeText } from '../support/decode-text';
import { parseJson } from '../support/parse-json';
import { UsageError } from '../support/usage-error';
import { mergeLayers, readLayer, type Layer, type Settings } from './settings';

const CONFIG_FILES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'].map(
  (end) => `cstesting.config.${end}`,
);

/** The given options, over those of the config file, over the defaults. */
export async function resolveSettings(given: Layer): Promise<Settings> {
  const file = findConfig(given.config);
  const settings = mergeLayers(given, file ? await readConfig(file) : { browser: {} });
  chooseLoader(settings.loader);
  return settings;
}

function findConfig(chosen: string | undefined): string | undefined {
  if (chosen !== undefined && !existsSync(chosen)) throw new UsageError(describeMissing(chosen));
  const found = chosen === undefined ? CONFIG_FILES.filter(existsSync) : [chosen];
  if (found.length > 1) {
    throw new UsageError(
      `There are several config files: ${found.join(', ')}. Keep one, or choose with --config.`,
    );
  }
  return found[0] && path.resolve(found[0]);
}

async function readConfig(file: string): Promise<Layer> {
  const name = displayPath(file);
  const isJson = /\.json$/i.test(file);
  let content: unknown;
  try {
    content = isJson ? parseJson(decodeText(readFileSync(file))) : await loadConfigCode(file);
  } catch (error) {
    const { message, codeFrame } = describeError(error);
    throw new UsageError(
      [`${name} does not load: ${message}`, !isJson && codeFrame].filter(Boolean).join('\n\n'),
    );
  }
  return { ...readLayer(content, `in ${name}`), folder: path.dirname(file) };
}

async function loadConfigCode(file: string): Promise<unknown> {
  // Its types are not worth starting ts-node for, before it has said which loader it wants.
  chooseLoader('esbuild');
  const loaded = (await loadFile(file)) as { default?: unknown; config?: unknown } | undefined;
  const isMisnamed = loaded?.default === undefined && typeof loaded?.config === 'object';
  if (isMisnamed || !/\bexports?\b/.test(readSource(file))) {
    throw new Error('it exports no settings. Write: export default defineConfig({ … })');
  }
  return loaded?.default ?? loaded;
}
