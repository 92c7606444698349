import { describe } from './describe';
import { NotYet, Refusal } from './problems';
import type { Point } from './protocol';
import { whyNotRendered } from './state';
import { elementAt, lineageOf } from './tree';

export function checkIsFrame(element: Element): HTMLElement {
  if (!element.matches('iframe, frame, object, embed')) {
    throw new Refusal(`${describe(element)} is not a frame. frame() takes the <iframe> itself.`);
  }
  return element as HTMLElement;
}

/** Where a point of the frame's own viewport is in this document's. */
export function mapOutOfFrame(frame: HTMLElement, point: Point): Point {
  const style = getComputedStyle(frame);
  const fromCentre = new DOMPoint(
    point.x + frame.clientLeft + parseFloat(style.paddingLeft) - frame.offsetWidth / 2,
    point.y + frame.clientTop + parseFloat(style.paddingTop) - frame.offsetHeight / 2,
  );
  // However a box is scaled, turned or skewed, its centre stays the centre of its bounds.
  const bounds = frame.getBoundingClientRect();
  const { a, b, c, d } = lineageOf(frame).reduce(
    (inner, element) => transformOf(element).multiply(inner),
    new DOMMatrix(),
  );
  return {
    x: bounds.x + bounds.width / 2 + a * fromCentre.x + c * fromCentre.y,
    y: bounds.y + bounds.height / 2 + b * fromCentre.x + d * fromCentre.y,
  };
}

/** What keeps the pointer from reaching the frame at that point of this document, if anything. */
export function obstacleAt(frame: HTMLElement, point: Point): NotYet | undefined {
  const hidden = whyNotRendered(frame);
  if (hidden) return new NotYet(`its frame ${describe(frame)} is not visible: ${hidden}`);
  const hit = elementAt(point.x, point.y);
  if (hit === frame) return undefined;
  const problem = hit ? `is covered by ${describe(hit)}` : 'is outside the viewport';
  return new NotYet(`its frame ${describe(frame)} ${problem}`);
}

function transformOf(element: Element): DOMMatrix {
  const { transform, rotate, scale, zoom } = getComputedStyle(element);
  const functions = [
    `scale(${zoom})`,
    /^\S+deg$/.test(rotate) ? `rotate(${rotate})` : '',
    scale === 'none' ? '' : `scale(${scale.split(' ').slice(0, 2).join()})`,
    transform === 'none' ? '' : transform,
  ];
  return new DOMMatrix(functions.join(' ').trim());
}
