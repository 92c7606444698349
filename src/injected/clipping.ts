import type { Box } from './protocol';
import { lineageOf } from './tree';

/** The element's box, less what the scrolling or clipping boxes around it cut off. */
export function drawnBoxOf(element: Element): Box {
  let { left, top, right, bottom } = element.getBoundingClientRect();
  let { position } = getComputedStyle(element);
  for (const ancestor of lineageOf(element).slice(1)) {
    // The overflow of these belongs to the window, and a picture can reach beyond that.
    if (position === 'fixed' || ancestor.matches('body, html')) break;
    const style = getComputedStyle(ancestor);
    const escapesIt = position === 'absolute' && style.position === 'static';
    if (escapesIt || /^(inline|contents)$/.test(style.display)) continue;
    const limits = ancestor.getBoundingClientRect();
    if (style.overflowX !== 'visible') {
      left = Math.max(left, limits.left);
      right = Math.min(right, limits.right);
    }
    if (style.overflowY !== 'visible') {
      top = Math.max(top, limits.top);
      bottom = Math.min(bottom, limits.bottom);
    }
    position = style.position;
  }
  return { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
}
