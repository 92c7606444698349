import { buttonCaption, shownTextOf, WITHOUT_TEXT, type ShownText } from './shown-text';
import { childrenOf } from './tree';
import type { TextPattern } from './protocol';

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

/** Each form of the text that a reader sees. Of an element that is itself hidden, all its text. */
export function shownTexts(element: Element): string[] {
  if (element instanceof HTMLTextAreaElement) return [element.value];
  if (isHidden(element)) return [textOf(element)];
  const { spaced, joined, styled } = shownTextOf(element);
  return [spaced, joined, styled];
}

export function isHidden(element: Element): boolean {
  if (element.checkVisibility({ visibilityProperty: true })) return false;
  const hasNoBox = getComputedStyle(element).display === 'contents';
  return !hasNoBox;
}

/** Has `search` look for the text as it is written in the document or, failing that, as it is shown. */
export function searchText(
  pattern: TextPattern,
  search: (matches: (element: Element) => boolean) => Element[],
): Element[] {
  const written = new Map<Element, string>();
  const found = search((element) => matchesText(textOf(element, written), pattern));
  if (found.length > 0 || !('text' in pattern)) return found;

  const shown = new Map<Element, ShownText>();
  const words = collapse(pattern.text).toUpperCase().split(' ');
  return search((element) => {
    // Reading styles is slow, so it is done only for an element that holds all the words.
    const folded = collapse(textOf(element, written)).toUpperCase();
    if (!words.every((word) => folded.includes(word)) || isHidden(element)) return false;
    const { spaced, joined, styled } = shownTextOf(element, shown);
    return [spaced, joined, styled].some((text) => matchesText(text, pattern));
  });
}
