import { shared } from './data.js';
import { button, element, statusIcon } from './dom.js';

const MAX_PREVIEW_BYTES = 20_000;

const viewer = document.getElementById('viewer');
viewer.onclick = () => viewer.close();

export function drawPicture(contentType, base64, description) {
  const image = () =>
    element('img', { src: `data:${contentType};base64,${base64}`, alt: description });
  const enlarge = () => {
    // Any click in the viewer closes it. The button is there for keyboards, and as a hint.
    viewer.replaceChildren(button('Close'), image());
    viewer.showModal();
  };
  return button(image(), enlarge, { className: 'picture', title: 'Enlarge' });
}

/** The page after each traced step. It starts at the end, where a failure is. */
export function drawFilmstrip(steps) {
  const withPictures = (step) => [
    ...step.steps.flatMap(withPictures),
    ...(step.picture ? [step] : []),
  ];
  const frames = steps.flatMap(withPictures);
  if (frames.length === 0) return undefined;

  const stage = element('figure', { className: 'stage' });
  const thumbnails = frames.map(({ picture, title, status }, index) =>
    button(
      element('img', { src: `data:image/jpeg;base64,${picture}`, alt: title }),
      () => show(index),
      {
        className: `thumbnail ${status}`,
        onkeydown: ({ key }) => {
          const neighbour = thumbnails[index + { ArrowLeft: -1, ArrowRight: 1 }[key]];
          neighbour?.focus();
          neighbour?.click();
        },
      },
    ),
  );
  function show(index) {
    const { picture, title, status } = frames[index];
    thumbnails.forEach((thumbnail, position) => {
      thumbnail.ariaPressed = position === index;
      thumbnail.tabIndex = position === index ? 0 : -1;
    });
    stage.replaceChildren(
      element('figcaption', {}, statusIcon(status), `${index + 1} of ${frames.length}: ${title}`),
      drawPicture('image/jpeg', picture, `The page after: ${title}`),
    );
  }
  show(frames.length - 1);
  return [element('div', { className: 'filmstrip' }, thumbnails), stage];
}

export function drawAttachment({ name, contentType, body }) {
  const base64 = shared[body];
  // Always saved, never opened: an attached page must not run as part of the report.
  const href = `data:application/octet-stream;base64,${base64}`;
  return element(
    'div',
    { className: 'attachment' },
    element('a', { href, download: name }, name),
    element('span', { className: 'muted' }, ` ${contentType}`),
    drawPreview(name, contentType, base64),
  );
}

function drawPreview(name, contentType, base64) {
  if (contentType.startsWith('image/')) return drawPicture(contentType, base64, name);
  if (!/^text\/|[/+](json|xml)\b/.test(contentType)) return undefined;
  const binary = atob(base64);
  const bytes = Uint8Array.from(binary.slice(0, MAX_PREVIEW_BYTES), (byte) => byte.charCodeAt(0));
  const cutNote = binary.length > MAX_PREVIEW_BYTES ? '\n… the download has the rest' : '';
  return element('pre', { className: 'block' }, new TextDecoder().decode(bytes), cutNote);
}
