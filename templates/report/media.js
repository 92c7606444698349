import { button, element, statusIcon } from './dom.js';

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

/** The page after each traced step. It starts at the failure, or else at the end. */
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
  const failure = frames.findIndex(({ status }) => status === 'failed');
  const first = failure === -1 ? frames.length - 1 : failure;
  show(first);
  const strip = element('div', { className: 'filmstrip' }, thumbnails);
  // It has no width until it is in the page.
  requestAnimationFrame(() => {
    strip.scrollLeft = thumbnails[first].offsetLeft - strip.clientWidth / 2;
  });
  return [strip, stage];
}
