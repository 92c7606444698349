import { shared } from './data.js';
import { element } from './dom.js';
import { drawPicture } from './media.js';

const MAX_PREVIEW_BYTES = 20_000;
const SIDES = ['expected', 'actual', 'difference'];
const SIDE_OF_COMPARISON = /^(.*) \((expected|actual|difference)\)$/s;
const EXTENSION_IN_TYPE = /\/(png|jpeg|gif|webp|svg|json|xml|html|csv|pdf|zip|webm|mp4)\b/;

/** The images of a visual check go side by side. Anything else stands alone. */
export function drawAttachments(attachments) {
  const comparisons = [];
  const files = [];
  for (const attachment of attachments) {
    const [, name, side] = SIDE_OF_COMPARISON.exec(attachment.name) ?? [];
    if (!side || !attachment.contentType.startsWith('image/')) {
      files.push(attachment);
      continue;
    }
    // A name that comes again belongs to another check.
    const unfinished = comparisons.findLast((other) => other.name === name && !other[side]);
    if (unfinished) unfinished[side] = attachment;
    else comparisons.push({ name, [side]: attachment });
  }
  return { comparisons: comparisons.map(drawComparison), files: files.map(drawFile) };
}

function drawComparison(comparison) {
  const figures = SIDES.filter((side) => comparison[side]).map((side) => {
    const { name, contentType, body } = comparison[side];
    return element(
      'figure',
      {},
      element('figcaption', {}, downloadLink(comparison[side], side)),
      drawPicture(contentType, shared[body], name),
    );
  });
  return element(
    'div',
    { className: 'attachment' },
    element('b', {}, comparison.name),
    element('div', { className: 'comparison' }, figures),
  );
}

function drawFile(attachment) {
  return element(
    'div',
    { className: 'attachment' },
    downloadLink(attachment, attachment.name),
    element('span', { className: 'muted' }, ` ${attachment.contentType}`),
    drawPreview(attachment),
  );
}

/** Always saved, never opened: an attached page must not run as part of the report. */
function downloadLink({ name, contentType, body }, label) {
  const href = `data:application/octet-stream;base64,${shared[body]}`;
  return element('a', { href, download: fileNameOf(name, contentType) }, label);
}

/** A file without an extension opens in nothing, and the link's type hides the real one. */
function fileNameOf(name, contentType) {
  const extension = contentType.startsWith('text/plain')
    ? 'txt'
    : EXTENSION_IN_TYPE.exec(contentType)?.[1];
  return !extension || /\.\w+$/.test(name) ? name : `${name}.${extension}`;
}

function drawPreview({ name, contentType, body }) {
  if (contentType.startsWith('image/')) return drawPicture(contentType, shared[body], name);
  if (!/^text\/|[/+](json|xml)\b/.test(contentType)) return undefined;
  const binary = atob(shared[body]);
  const bytes = Uint8Array.from(binary.slice(0, MAX_PREVIEW_BYTES), (byte) => byte.charCodeAt(0));
  const cutNote = binary.length > MAX_PREVIEW_BYTES ? '\n… the download has the rest' : '';
  return element('pre', { className: 'block' }, new TextDecoder().decode(bytes), cutNote);
}
