import { isTypeScript } from './module-format';
import { whyNoTsNode } from './ts-node';
import { projectOf } from './tsconfig';

export type LoaderName = 'esbuild' | 'ts-node';

const CHOICES = [undefined, 'esbuild', 'ts-node'] as const;

/** Shared memory, so that the thread which compiles ES modules sees a later choice too. */
export let choice = new Int32Array(new SharedArrayBuffer(4));

export function shareChoice(shared: typeof choice): void {
  choice = shared;
}

export function chooseLoader(name: LoaderName | undefined): void {
  Atomics.store(choice, 0, CHOICES.indexOf(name));
}

/** esbuild knows no types, so only ts-node can give decorators their metadata. */
export function wantsTsNode(file: string): boolean {
  if (!isTypeScript(file)) return false;
  const chosen = CHOICES[Atomics.load(choice, 0)];
  return chosen ? chosen === 'ts-node' : projectOf(file).options.emitDecoratorMetadata === true;
}

export function usesTsNode(file: string): boolean {
  return wantsTsNode(file) && whyNoTsNode(file) === undefined;
}
