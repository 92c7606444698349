import { labelsOf, roleOf } from './accessibility';
import type { Query, QueryPart, TextPattern } from './protocol';
import { queryAll } from './query';
import { collapse, textOf } from './text';
import { descendantsOf, type Root } from './tree';

const TELLING_ATTRIBUTES = [
  ...['id', 'class', 'name', 'type', 'role', 'data-testid'],
  ...['placeholder', 'aria-label', 'href', 'alt', 'title'],
];
const MAX_LISTED = 10;
const MAX_CANDIDATES = 5;
const MAX_ELEMENTS_COMPARED = 3_000;
const MIN_SIMILARITY = 0.35;

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A short piece of HTML by which a reader can recognise the element. */
export function describe(element: Element): string {
  const attributes = TELLING_ATTRIBUTES.filter((name) => element.hasAttribute(name))
    .slice(0, 4)
    .map((name) => ` ${name}="${clip(element.getAttribute(name) ?? '', 40)}"`);
  const tag = `<${element.localName}${attributes.join('')}>`;
  const text = element.matches('html, body, input') ? '' : clip(collapse(textOf(element)), 40);
  return text ? `${tag}${text}</${element.localName}>` : tag;
}

export function list(lines: string[], most = MAX_LISTED): string {
  const more = lines.length > most ? [`… and ${lines.length - most} more`] : [];
  return [...lines.slice(0, most), ...more].map((line) => `\n  ${line}`).join('');
}

export function describeAmbiguity(elements: Element[]): string {
  const lines = elements.map((element, at) => (at < MAX_LISTED ? describe(element) : ''));
  return (
    `it matches ${elements.length} elements:${list(lines)}\n` +
    'Make the locator more exact, or choose one with .first(), .last() or .nth(n).'
  );
}

/** Says that nothing matches, with what on the page comes closest. */
export function describeAbsence(query: Query): string {
  const failing = query.findIndex((_, at) => queryAll(query.slice(0, at + 1)).length === 0);
  const part = query[failing];
  const roots: Root[] = queryAll(query.slice(0, failing));
  let nearest: Element[] = [];
  if (part?.kind === 'nth' || part?.kind === 'filter') {
    nearest = (roots as Element[]).slice(0, MAX_CANDIDATES);
  } else if (part) {
    const elements = roots.slice(0, MAX_LISTED).flatMap((root) => descendantsOf(root));
    nearest = closestTo(part, elements);
  }
  if (nearest.length > 0)
    return `no element matches. The nearest are:${list(nearest.map(describe))}`;
  const frames = document.querySelector('iframe, frame') ? ' To look in a frame, use frame().' : '';
  return `no element matches.${frames}`;
}

function closestTo(part: QueryPart, elements: Element[]): Element[] {
  const wanted = wordsOf(part).map(letterPairs);
  const cache = new Map<Element, string>();
  const score = (element: Element): number => {
    const text = element.children.length <= 1 ? collapse(textOf(element, cache)) : '';
    const traits = [
      ...TELLING_ATTRIBUTES.flatMap((name) => element.getAttribute(name) ?? []),
      ...[...element.classList, ...labelsOf(element), element.localName, clip(text, 80)],
    ].map(letterPairs);
    const best = wanted.map((word) => Math.max(...traits.map((trait) => similarity(word, trait))));
    const hasRole = part.kind === 'role' && roleOf(element) === part.role;
    return Math.max(0, ...best) + (best.at(-1) ?? 0) / 10 + Number(hasRole);
  };
  return elements
    .filter((element) => !element.matches('html, head, head *, body, script, style'))
    .slice(0, MAX_ELEMENTS_COMPARED)
    .map((element) => ({ element, score: score(element) }))
    .filter((entry) => entry.score >= MIN_SIMILARITY)
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_CANDIDATES)
    .map((entry) => entry.element);
}

function wordsOf(part: QueryPart): string[] {
  const textIn = (pattern: TextPattern): string =>
    'text' in pattern ? pattern.text : pattern.source;
  switch (part.kind) {
    case 'css':
      return part.selector.match(/[\p{L}\d_-]+/gu) ?? [];
    case 'xpath':
      return part.expression.match(/[\p{L}\d_ -]+/gu) ?? [];
    case 'attribute':
      return [textIn(part.value)];
    case 'class':
      return part.names;
    case 'text':
    case 'label':
      return [textIn(part.text)];
    case 'role':
      return [part.name ? textIn(part.name) : part.role];
    default:
      return [];
  }
}

function letterPairs(word: string): Set<string> {
  const padded = ` ${word.slice(0, 80).toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}

function similarity(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((pair) => b.has(pair)).length;
  return (2 * shared) / (a.size + b.size);
}
