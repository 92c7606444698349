import type { RunStart } from '../../engine/results';
import { countOf } from '../format';
import type { Colors } from './style';

export function openingLine({ total, workers }: RunStart, { dim }: Colors): string {
  const pace = workers > 1 ? `, up to ${workers} at a time` : '';
  return `${dim(`Running ${countOf(total, 'test')}${pace}`)}\n`;
}
