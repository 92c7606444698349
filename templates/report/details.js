import { drawAttachments } from './attachments.js';
import { messageOf, shared, unpackSteps } from './data.js';
import { button, element, formatDuration, statusIcon } from './dom.js';
import { drawFilmstrip, drawPicture } from './media.js';
import { drawSteps, failingPaths } from './steps.js';

/** What an open row shows. */
export function drawDetails(test) {
  return element(
    'div',
    { className: 'details' },
    drawFacts(test),
    test.earlierAttempts.length > 0 ? drawAttempts(test) : drawAttempt(test),
    test.rerun && section('Run it again', drawCommand(test)),
  );
}

function section(heading, ...content) {
  const parts = content.flat().filter(Boolean);
  return parts.length > 0 && element('section', {}, element('h3', {}, heading), parts);
}

function sideBySide(...contents) {
  const columns = contents
    .filter(Boolean)
    .map((content) => element('div', { className: 'stack' }, content));
  return columns.length > 0 && element('div', { className: 'columns' }, columns);
}

function block(...content) {
  return element('pre', { className: 'block' }, content);
}

/** Only web addresses become links: a `javascript:` one stays text. */
function linkIfUrl(text) {
  if (!/^https?:\/\/\S+$/.test(text)) return text;
  return element('a', { href: text, target: '_blank', rel: 'noreferrer' }, text);
}

function drawFacts({ name, skipReason, annotations }) {
  const facts = [
    ...(name ? [{ type: 'Method', description: name }] : []),
    ...(skipReason ? [{ type: 'Skipped', description: skipReason }] : []),
    ...annotations,
  ].map(({ type, description = '' }) => [
    element('dt', {}, type),
    element('dd', {}, linkIfUrl(description)),
  ]);
  return facts.length > 0 && element('dl', { className: 'facts' }, facts);
}

function drawAttempts(test) {
  const attempts = [...test.earlierAttempts, test];
  const panel = element('div');
  const choices = attempts.map(({ status, duration }, index) => {
    const label = `Attempt ${index + 1} · ${formatDuration(duration)}`;
    return button([statusIcon(status), label], () => show(index));
  });
  function show(index) {
    choices.forEach((choice, position) => (choice.ariaPressed = position === index));
    panel.replaceChildren(drawAttempt(attempts[index]));
  }
  // Whoever opens a flaky test wants to see how it failed.
  show(attempts.length - (test.flaky ? 2 : 1));
  const group = { className: 'attempts', role: 'group', ariaLabel: 'Attempts' };
  return [element('div', group, choices), panel];
}

function drawAttempt({ errors = [], evidence = [], attachments = [], output, ...attempt }) {
  const steps = unpackSteps(attempt.steps);
  const { comparisons, files } = drawAttachments(attachments);
  const [primary, ...further] = errors;
  const paths = failingPaths(steps).map((titles) =>
    element('p', { className: 'failing-step' }, statusIcon('failed'), titles.join(' › ')),
  );
  const diagnosis = primary && [
    section('Error', drawMessage(primary)),
    section(paths.length > 1 ? 'Failing steps' : 'Failing step', paths),
    section('Source', drawSource(primary)),
    further.map((error, index) =>
      section(
        `Further error ${index + 1} of ${further.length}`,
        drawMessage(error),
        drawSource(error),
      ),
    ),
  ];
  const parts = [
    sideBySide(diagnosis, evidence.length > 0 && evidence.map(drawEvidence)),
    section('Visual comparison', comparisons),
    sideBySide(
      section('Steps', steps.length > 0 && drawSteps(steps, attempt.duration)),
      section('Trace', drawFilmstrip(steps)),
    ),
    section('Output', output && block(output)),
    section('Attachments', files),
  ].filter(Boolean);
  const nothing = element('p', { className: 'muted' }, 'No steps or output were recorded.');
  return element('div', { className: 'stack' }, parts.length > 0 ? parts : nothing);
}

function drawMessage({ lines }) {
  const rows = lines.map(({ text, side = '' }) =>
    element('span', { className: `line ${side}` }, `${text}\n`),
  );
  return element('pre', { className: 'block message' }, rows);
}

function drawSource({ codeFrame, stack, location }) {
  const rows = codeFrame
    ?.split('\n')
    .map((text) =>
      element('span', { className: text.startsWith('>') ? 'line culprit' : 'line' }, `${text}\n`),
    );
  const trace = stack ?? (location && `at ${location}`);
  return [
    rows && element('pre', { className: 'block code-frame' }, element('code', {}, rows)),
    trace && element('pre', { className: 'stack-trace muted' }, trace),
  ].filter(Boolean);
}

function drawEvidence({ url, screenshot, consoleErrors, failedRequests }) {
  const list = (lines) => lines.length > 0 && block(lines.join('\n'));
  const page = element(
    'div',
    { className: 'page' },
    element('p', { className: 'address' }, linkIfUrl(url)),
    screenshot === undefined
      ? element('p', { className: 'no-picture muted' }, 'No screenshot could be taken.')
      : drawPicture('image/png', shared[screenshot], 'The page when the test failed'),
  );
  return [
    section('Page at the failure', page),
    section('Console errors', list(consoleErrors)),
    section('Failed requests', list(failedRequests)),
  ];
}

function drawCommand(test) {
  return element(
    'div',
    { className: 'command' },
    block(test.rerun),
    copyButton('Copy command', () => test.rerun),
    copyButton('Copy for a ticket', () => ticketText(test)),
  );
}

function ticketText(test) {
  const { errors = [], evidence = [] } = test.flaky ? test.earlierAttempts.at(-1) : test;
  return [
    `${test.place} › ${test.title}`,
    ...errors.flatMap((error) => [messageOf(error), error.codeFrame, error.stack]),
    ...evidence.flatMap((page) => [
      `URL: ${page.url}`,
      ...page.consoleErrors,
      ...page.failedRequests,
    ]),
    `Rerun: ${test.rerun}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A page that is served over plain HTTP has no clipboard, and so gets no button. */
function copyButton(label, textToCopy) {
  if (!navigator.clipboard) return undefined;
  const copy = button(label, async () => {
    copy.textContent = await navigator.clipboard.writeText(textToCopy()).then(
      () => 'Copied',
      () => 'Could not copy',
    );
    setTimeout(() => (copy.textContent = label), 1500);
  });
  return copy;
}
