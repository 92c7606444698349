import { describe } from './describe';
import { Refusal } from './problems';
import type { Probe, Reading } from './protocol';
import { collapse, shownTexts, textOf } from './text';
import { childrenOf, focusedElement, isWithin, lineageOf, rectsOfText } from './tree';

const TOGGLE_ROLES = /^(checkbox|radio|switch|menuitemcheckbox|menuitemradio)$/;
const NOT_TYPED_INTO = /^(checkbox|radio|file|button|submit|reset|image|hidden)$/;

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export function isField(element: Element): element is Field {
  return element.matches('input, textarea, select');
}

export function isTextField(element: Element): element is HTMLInputElement | HTMLTextAreaElement {
  if (element instanceof HTMLInputElement) return !NOT_TYPED_INTO.test(element.type);
  return element instanceof HTMLTextAreaElement;
}

export function isContentEditable(element: Element): element is HTMLElement {
  return element instanceof HTMLElement && element.isContentEditable;
}

export function isPassword(element: Element): boolean {
  return element.matches('input[type=password], [autocomplete$=password]');
}

export function isToggle(element: Element): boolean {
  if (element instanceof HTMLInputElement) return /^(checkbox|radio)$/.test(element.type);
  return TOGGLE_ROLES.test(element.getAttribute('role') ?? '');
}

/** The control that an element stands for: a label's, or a web component's only one. */
export function controlOf(element: Element): Element {
  if (isField(element) || isToggle(element) || isContentEditable(element)) return element;
  if (element.matches('a, button')) return element;
  const inner = element.shadowRoot?.querySelectorAll('input, textarea, select');
  return element.closest('label')?.control ?? (inner?.length === 1 ? inner[0] : null) ?? element;
}

/** The rectangles in which the element is drawn: several for wrapped text, none if hidden. */
export function rectsOf(node: Node): DOMRect[] {
  let rects: DOMRect[] = [];
  if (node instanceof Text) {
    rects = rectsOfText(node);
  } else if (node instanceof Element) {
    const { display } = getComputedStyle(node);
    rects = [...node.getClientRects()].filter((rect) => rect.width > 0 && rect.height > 0);
    // These take their size from what is in them, without reporting it.
    if (display === 'contents' || (display === 'inline' && rects.length === 0)) {
      rects = [...childrenOf(node)].flatMap(rectsOf);
    }
  }
  return rects.filter((rect) => rect.width > 0 && rect.height > 0);
}

/** Why the element is not drawn, if it is not. Opacity is no reason: such elements take input. */
export function whyNotRendered(element: Element): string | undefined {
  const style = getComputedStyle(element);
  if (style.visibility !== 'visible') return `it has visibility: ${style.visibility}`;
  const isDrawn = style.display === 'contents' || element.checkVisibility();
  if (isDrawn) return rectsOf(element).length > 0 ? undefined : 'it has no size';
  const hidden = lineageOf(element).find((at) => getComputedStyle(at).display === 'none');
  if (!hidden) return 'it is inside something that is folded away';
  return `${hidden === element ? 'it' : describe(hidden)} has display: none`;
}

export function isVisible(element: Element): boolean {
  if (whyNotRendered(element)) return false;
  return lineageOf(element).every((at) => getComputedStyle(at).opacity !== '0');
}

export function isDisabled(element: Element): boolean {
  // Something else in a disabled control's label, such as a help icon, still works.
  const control =
    element.parentElement?.closest('label') && !element.shadowRoot ? element : controlOf(element);
  return (
    control.matches(':disabled') ||
    wrapsDisabledControl(control) ||
    lineageOf(control).some(
      (at) => at.matches('button:disabled, select:disabled') || at.ariaDisabled === 'true',
    )
  );
}

/** A web component such as a design system's button. */
function wrapsDisabledControl(element: Element): boolean {
  return (
    element.hasAttribute('disabled') &&
    !!element.shadowRoot?.querySelector(':disabled, [aria-disabled=true]')
  );
}

export function isReadOnly(element: Element): boolean {
  return (isTextField(element) && element.readOnly) || element.ariaReadOnly === 'true';
}

export function isSelected(element: Element): boolean {
  const control = controlOf(element);
  if (control instanceof HTMLInputElement) return control.checked;
  if (control instanceof HTMLOptionElement) return control.selected;
  if (control instanceof HTMLSelectElement) return control.selectedIndex >= 0;
  return control.ariaChecked === 'true' || control.ariaSelected === 'true';
}

function valueOf(element: Element): string {
  const control = controlOf(element);
  if (isField(control)) return control.value;
  if (isContentEditable(control)) return editorText(control);
  throw new Refusal(
    `${describe(element)} has no value: it is not an input, textarea or select. Read its text instead.`,
  );
}

/** Editors keep each line in a paragraph, and innerText would put an empty line between those. */
function editorText(editor: HTMLElement): string {
  const children = [...editor.childNodes];
  const lines = children.every((node) => node instanceof HTMLParagraphElement)
    ? children
    : [editor];
  return lines.map((line) => line.innerText.replace(/\n$/, '')).join('\n');
}

export function read(element: Element, probe: Probe): Reading {
  switch (probe.read) {
    case 'visible':
      return isVisible(element);
    case 'disabled':
      return isDisabled(element);
    case 'editable': {
      const control = controlOf(element);
      const takesInput = isField(control) || isContentEditable(control);
      return takesInput && !isDisabled(control) && !isReadOnly(control);
    }
    case 'selected':
      return isSelected(element);
    case 'focused': {
      const focused = focusedElement();
      return (
        focused === element || (!!element.shadowRoot && !!focused && isWithin(focused, element))
      );
    }
    case 'empty':
      return isField(element) ? element.value === '' : collapse(textOf(element)) === '';
    case 'textContent':
      return textContentOf(element);
    case 'shownText':
      return collapse(shownTexts(element)[0] ?? '');
    case 'value':
      return valueOf(element);
    case 'classes':
      return element.getAttribute('class') ?? '';
    case 'attribute':
      if (probe.name.toLowerCase() === 'value' && isField(element)) return element.value;
      return element.getAttribute(probe.name);
    case 'css':
      return getComputedStyle(element).getPropertyValue(probe.name);
  }
}

export function textContentOf(element: Element): string {
  return element.shadowRoot ? textOf(element) : element.textContent;
}
