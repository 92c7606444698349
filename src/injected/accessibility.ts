import { computeAccessibleName, getRole } from 'dom-accessibility-api';
import { collapse, textOf } from './text';
import { lineageOf } from './tree';

const SECTIONING = 'article, aside, main, nav, section';

export function roleOf(element: Element): string | null {
  const role = getRole(element);
  if (element.hasAttribute('role')) return role;
  if (element.localName === 'p') return 'paragraph';
  if (element.localName === 'th' && element.getAttribute('scope') === 'row') return 'rowheader';
  if (element.matches('header, footer') && element.parentElement?.closest(SECTIONING)) return null;
  // ARIA gives these no role, but people look for them as text boxes.
  if (element.matches('input[type=password]')) return 'textbox';
  return role;
}

export function nameOf(element: Element): string {
  const name = computeAccessibleName(element, { computedStyleSupportsPseudoElements: true });
  return name || (element.getAttribute('placeholder') ?? '');
}

export function headingLevelOf(element: Element): number {
  return Number(element.getAttribute('aria-level') ?? /^h(\d)$/.exec(element.localName)?.[1]);
}

export function isHiddenFromReaders(element: Element): boolean {
  const lineage = lineageOf(element);
  if (lineage.some((at) => at.getAttribute('aria-hidden') === 'true')) return true;
  // An option of a closed list, and `display: contents`, have no box of their own.
  const drawn = lineage.find(
    (at) => !at.matches('option, optgroup') && getComputedStyle(at).display !== 'contents',
  );
  return !drawn?.checkVisibility({ visibilityProperty: true });
}

/** The texts of the labels that name a control. */
export function labelsOf(element: Element): string[] {
  const root = element.getRootNode() as Document | ShadowRoot;
  const ids = element.getAttribute('aria-labelledby')?.split(/\s+/) ?? [];
  const referenced = ids.flatMap((id) => root.getElementById(id) ?? []).map((el) => textOf(el));
  const labels = [...((element as HTMLInputElement).labels ?? [])].map((label) => {
    // A label that wraps a list or a text area would include that control's own text.
    const ownText = label.contains(element) ? textOf(element) : '';
    return textOf(label).replace(ownText, '');
  });
  const texts = [referenced.join(' '), element.getAttribute('aria-label') ?? '', ...labels];
  return texts.map(collapse).filter(Boolean);
}
