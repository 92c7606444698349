import { childrenOf } from './tree';
import type { TextPattern } from './protocol';

const WITHOUT_TEXT = new Set(['script', 'style', 'noscript', 'template', 'head']);

export function collapse(text: string): string {
  return text
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Compares texts as they are. */
export function matchesRaw(text: string, pattern: TextPattern): boolean {
  if ('source' in pattern) return new RegExp(pattern.source, pattern.flags).test(text);
  const fold = (value: string): string => (pattern.ignoreCase ? value.toLowerCase() : value);
  return pattern.exact
    ? fold(text) === fold(pattern.text)
    : fold(text).includes(fold(pattern.text));
}

/** Compares texts with their white space collapsed. */
export function matchesText(text: string, pattern: TextPattern): boolean {
  const collapsed = 'text' in pattern ? { ...pattern, text: collapse(pattern.text) } : pattern;
  return matchesRaw(collapse(text), collapsed);
}

/** Whether the element has the text, as it is written in the document or as it is shown. */
export function hasText(
  element: Element,
  pattern: TextPattern,
  cache?: Map<Element, string>,
): boolean {
  const written = textOf(element, cache);
  if (matchesText(written, pattern)) return true;
  // Reading styles is slow, so it is done only for an element that holds all the words.
  if (!('text' in pattern)) return false;
  const folded = collapse(written).toLowerCase();
  const words = collapse(pattern.text).toLowerCase().split(' ');
  return (
    words.every((word) => folded.includes(word)) &&
    shownTexts(element).some((text) => matchesText(text, pattern))
  );
}

function buttonCaption(element: Element): string | undefined {
  const isButton =
    element instanceof HTMLInputElement && /^(submit|button|reset)$/.test(element.type);
  return isButton ? element.value : undefined;
}

/** The text in an element and its shadow trees, shown or not. */
export function textOf(element: Element, cache = new Map<Element, string>()): string {
  let text = cache.get(element) ?? buttonCaption(element);
  if (text !== undefined) return text;
  text = element.localName === 'br' ? ' ' : '';
  if (!WITHOUT_TEXT.has(element.localName)) {
    for (const child of childrenOf(element)) {
      if (child instanceof Text) text += child.data;
      else if (child instanceof Element) text += textOf(child, cache);
    }
  }
  cache.set(element, text);
  return text;
}

/**
 * The text that a reader sees, in the forms that people write it down: with a space between
 * blocks and without, and in the letter case of the source and of the screen.
 */
export function shownTexts(element: Element): string[] {
  if (element instanceof HTMLTextAreaElement) return [element.value];
  if (!element.checkVisibility({ visibilityProperty: true }) && !hasNoBox(element)) {
    return [textOf(element)];
  }
  const spaced: string[] = [];
  const joined: string[] = [];
  const styled: string[] = [];
  const visit = (parent: Element): void => {
    const style = getComputedStyle(parent);
    if (style.display === 'none' || WITHOUT_TEXT.has(parent.localName)) return;
    const addGap = (): void => {
      if (/^(inline|contents)/.test(style.display)) return;
      spaced.push(' ');
      styled.push(' ');
    };
    const add = (text: string): void => {
      if (style.visibility !== 'visible') return;
      spaced.push(text);
      joined.push(text);
      styled.push(transform(text, style.textTransform));
    };
    addGap();
    add(parent.localName === 'br' ? ' ' : (buttonCaption(parent) ?? ''));
    const isFolded = parent instanceof HTMLDetailsElement && !parent.open;
    for (const child of childrenOf(parent)) {
      if (isFolded && child.nodeName !== 'SUMMARY') continue;
      if (child instanceof Text) add(child.data);
      else if (child instanceof Element) visit(child);
    }
    addGap();
  };
  visit(element);
  return [spaced, joined, styled].map((parts) => parts.join(''));
}

function hasNoBox(element: Element): boolean {
  return getComputedStyle(element).display === 'contents';
}

function transform(text: string, textTransform: string): string {
  if (textTransform === 'uppercase') return text.toUpperCase();
  if (textTransform === 'lowercase') return text.toLowerCase();
  if (textTransform !== 'capitalize') return text;
  return text.replace(/(?<=^|\s)\p{L}/gu, (letter) => letter.toUpperCase());
}
