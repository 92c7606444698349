import { childrenOf } from './tree';

export const WITHOUT_TEXT = new Set(['script', 'style', 'noscript', 'template', 'head']);
/** What is written inside these is a fallback or a tooltip. */
const DRAWS_NO_TEXT = new Set(['canvas', 'video', 'audio', 'iframe', 'title', 'desc']);

/** The text that a reader sees, in the forms that people write it down. */
export interface ShownText {
  /** With a space between blocks. */
  spaced: string;
  joined: string;
  /** As `spaced`, in the letter case of the screen. */
  styled: string;
}

export function buttonCaption(element: Element): string | undefined {
  const isButton =
    element instanceof HTMLInputElement && /^(submit|button|reset)$/.test(element.type);
  return isButton ? element.value : undefined;
}

export function shownTextOf(element: Element, cache = new Map<Element, ShownText>()): ShownText {
  const shown = cache.get(element) ?? readShownText(element, cache);
  cache.set(element, shown);
  return shown;
}

function readShownText(element: Element, cache: Map<Element, ShownText>): ShownText {
  const shown = { spaced: '', joined: '', styled: '' };
  const { localName } = element;
  if (WITHOUT_TEXT.has(localName) || DRAWS_NO_TEXT.has(localName)) return shown;
  const { display, visibility, contentVisibility, textTransform } = getComputedStyle(element);
  if (display === 'none' || contentVisibility === 'hidden') return shown;

  // Frameworks split a word over several text nodes, so these are styled together.
  let run = localName === 'br' ? ' ' : (buttonCaption(element) ?? '');
  const append = ({ spaced, joined, styled }: ShownText): void => {
    shown.spaced += spaced;
    shown.joined += joined;
    shown.styled += styled;
  };
  const endRun = (): void => {
    if (run && visibility === 'visible') {
      append({ spaced: run, joined: run, styled: transform(run, textTransform) });
    }
    run = '';
  };
  const gap = /^(inline|contents)/.test(display) ? '' : ' ';
  append({ spaced: gap, joined: '', styled: gap });
  const isFolded = element instanceof HTMLDetailsElement && !element.open;
  for (const child of childrenOf(element)) {
    if (isFolded && child.nodeName !== 'SUMMARY') continue;
    if (child instanceof Text) run += child.data;
    if (!(child instanceof Element)) continue;
    endRun();
    append(shownTextOf(child, cache));
  }
  endRun();
  append({ spaced: gap, joined: '', styled: gap });
  return shown;
}

function transform(text: string, textTransform: string): string {
  if (textTransform === 'uppercase') return text.toUpperCase();
  if (textTransform === 'lowercase') return text.toLowerCase();
  if (textTransform !== 'capitalize') return text;
  return text.replace(/(?<![\p{L}\p{M}\p{N}'’._])\p{L}/gu, (letter) => letter.toUpperCase());
}
