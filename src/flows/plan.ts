import { failingGroup, type Group } from '../engine/plan';
import { displayPath } from '../engine/source';

export function planFlow(
  file: string,
  _options: { strict: boolean },
): { group: Group; warnings: string[] } {
  const error = new Error('Flows cannot run yet.');
  return { group: failingGroup(displayPath(file), 'The flow cannot run', error), warnings: [] };
}
