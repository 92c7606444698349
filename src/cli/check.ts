import { displayPath } from '../engine/source';
import { describeProblem, readFlow } from '../flows/read';
import { countOf } from '../report/format';
import { colorsFor } from '../report/terminal/style';

/** Prints what is wrong with each flow, without running it. False if any has an error. */
export function checkFlows(files: string[], options: { strict: boolean }): boolean {
  return files.map((file) => checkFlow(file, options)).every(Boolean);
}

function checkFlow(file: string, options: { strict: boolean }): boolean {
  const { green, red, yellow } = colorsFor(process.stdout.isTTY);
  const { cases, stepCount, errors, warnings } = readFlow(file, options);
  const problems = [
    ...errors.map((problem) => ({ problem, label: red('Error:') })),
    ...warnings.map((problem) => ({ problem, label: yellow('Warning:') })),
  ].sort((a, b) => a.problem.line - b.problem.line);
  for (const { problem, label } of problems) {
    console.log(`${label} ${describeProblem(file, problem)}`);
  }

  const canRun = errors.length === 0;
  const counts = canRun
    ? [countOf(cases.length, 'case'), countOf(stepCount, 'step')]
    : [countOf(errors.length, 'error')];
  if (warnings.length > 0) counts.push(countOf(warnings.length, 'warning'));
  console.log(`${canRun ? green('✓') : red('✗')} ${displayPath(file)}: ${counts.join(', ')}`);
  return canRun;
}
