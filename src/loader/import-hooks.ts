/** Node runs these on a thread of its own, for every `import` of an ES module. */
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { shareChoice, type choice } from './choice';
import { compile } from './compile';
import { formatOf, isTypeScript } from './module-format';
import { resolveImport } from './resolve';

function toPath(url: string | undefined): string | undefined {
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

export const initialize: InitializeHook<typeof choice> = shareChoice;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const file = resolveImport(specifier, toPath(context.parentURL));
  if (!file) return next(specifier, context);
  const url = pathToFileURL(file).href;
  // TypeScript lets JSON be imported without the attribute that Node asks for.
  const importAttributes = file.endsWith('.json') ? { type: 'json' } : context.importAttributes;
  return { ...(await next(url, context)), importAttributes };
};

export const load: LoadHook = (url, context, next) => {
  const file = toPath(url);
  if (!file || !isTypeScript(file)) return next(url, context);
  const format = formatOf(file);
  return { format, source: compile(file, format), shortCircuit: true };
};
