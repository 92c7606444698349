import { readFileSync } from 'node:fs';
import { packagePath } from '../support/package-root';

let source: string | undefined;

/** The bundle of src/injected. */
export function agentSource(): string {
  source ??= readFileSync(packagePath('dist', 'injected.js'), 'utf8');
  return source;
}
