import { Refusal } from './problems';
import { descendantsOf, parentOf, type Root } from './tree';

/** One compound selector, and how it relates to the one on its left. */
interface Link {
  combinator: string;
  compound: string;
}

/** Like querySelectorAll, but combinators cross shadow boundaries and stay inside `root`. */
export function queryCss(root: Root, selector: string): Element[] {
  const candidates = descendantsOf(root);
  if (root === document && !/^[>+~]/.test(selector) && !candidates.some((el) => el.shadowRoot)) {
    return [...document.querySelectorAll(selector)];
  }
  const chains = splitSelector(selector);
  if (root instanceof Element && /^(:scope\s*)?[+~]|^:scope$/.test(selector)) {
    const parent = parentOf(root) ?? root;
    return descendantsOf(parent).filter((el) => chains.some((chain) => follows(el, chain, root)));
  }
  return candidates.filter((element) => chains.some((chain) => follows(element, chain, root)));
}

export function checkCss(selector: string): void {
  try {
    const complete = /^[>+~]/.test(selector) ? `:scope ${selector}` : selector;
    document.createDocumentFragment().querySelector(complete);
  } catch {
    const hint = /:(contains|has-text|text)\(/.test(selector)
      ? ' To find an element by its text, use text=… or filter({ hasText }).'
      : ' An XPath starts with / or xpath=, and a text with text=.';
    throw new Refusal(`${JSON.stringify(selector)} is not a valid CSS selector.${hint}`);
  }
}

function follows(element: Element, chain: Link[], root: Root, index = chain.length - 1): boolean {
  const link = chain[index];
  if (!link) return true;
  if (link.compound.startsWith(':scope')) {
    const scope = root instanceof Element ? root : document.documentElement;
    return element === scope && element.matches(link.compound);
  }
  if (element === root || !element.matches(link.compound)) return false;
  if (index === 0) return true;
  const goesUp = link.combinator === ' ' || link.combinator === '>';
  const repeats = link.combinator === ' ' || link.combinator === '~';
  const step = (from: Element): Element | null =>
    goesUp ? parentOf(from) : from.previousElementSibling;
  for (let other = step(element); other; other = step(other)) {
    if (follows(other, chain, root, index - 1)) return true;
    if (!repeats || (goesUp && other === root)) break;
  }
  return false;
}

/** Splits a valid selector list at the commas and combinators outside brackets and quotes. */
function splitSelector(selector: string): Link[][] {
  const tokens = selector.match(/\\[0-9a-f]{1,6}\s?|\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|./gis);
  let chain: Link[] = [];
  const chains = [chain];
  let combinator: string | undefined = ' ';
  let depth = 0;
  for (const token of tokens ?? []) {
    if (depth === 0 && token === ',') {
      chains.push((chain = []));
      combinator = ' ';
    } else if (depth === 0 && /^[>+~]$/.test(token)) {
      if (chain.length === 0) chain.push({ combinator: ' ', compound: ':scope' });
      combinator = token;
    } else if (depth === 0 && /^\s$/.test(token)) {
      combinator ??= ' ';
    } else {
      if (combinator) chain.push({ combinator, compound: '' });
      combinator = undefined;
      (chain.at(-1) as Link).compound += token;
      if (token === '(' || token === '[') depth++;
      if (token === ')' || token === ']') depth--;
    }
  }
  return chains;
}
