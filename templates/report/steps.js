import { disclosure, element, formatDuration, icon, statusIcon } from './dom.js';

/** Each step has a bar that shows when it ran, within the attempt's `timespan`. */
export function drawSteps(steps, timespan) {
  const rows = steps.map((step) => element('li', {}, drawStep(step, timespan)));
  return element('ol', { className: 'steps' }, rows);
}

function drawStep(step, timespan) {
  const hasSteps = step.steps.length > 0;
  const line = element(
    'span',
    { className: `step ${step.status}` },
    hasSteps ? icon('chevron') : element('span', { className: 'icon' }),
    statusIcon(step.status),
    element(
      'span',
      { className: `step-title kind-${step.kind}` },
      step.title,
      ['hook', 'request'].includes(step.kind) && element('span', { className: 'chip' }, step.kind),
      step.status === 'caught' && element('span', { className: 'chip' }, 'error caught'),
    ),
    drawTiming(step, timespan),
    element('span', { className: 'duration' }, formatDuration(step.duration)),
  );
  if (!hasSteps) return line;
  return disclosure({
    className: 'step-group',
    open: step.status === 'failed',
    summary: line,
    drawContent: () => drawSteps(step.steps, timespan),
  });
}

function drawTiming({ start, duration }, timespan) {
  const percent = (time) => `${Math.min(100, (time * 100) / Math.max(1, timespan))}%`;
  const bar = element('span');
  bar.style.left = `min(${percent(start)}, 100% - 3px)`;
  bar.style.width = percent(duration);
  const title = `Started after ${formatDuration(start)}`;
  return element('span', { className: 'timing', title }, bar);
}

/** The titles that lead down to each innermost failed step. */
export function failingPaths(steps) {
  return steps.flatMap((step) => {
    if (step.status !== 'failed') return [];
    const inner = failingPaths(step.steps);
    return inner.length > 0 ? inner.map((path) => [step.title, ...path]) : [[step.title]];
  });
}
