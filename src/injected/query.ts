import { headingLevelOf, isHiddenFromReaders, labelsOf, nameOf, roleOf } from './accessibility';
import { checkCss, queryCss } from './css';
import { Refusal } from './problems';
import type { Query, QueryPart, TextPattern } from './protocol';
import { isHidden, matchesRaw, matchesText, searchText } from './text';
import { childrenOf, descendantsOf, isWithin, lineageOf, type Root } from './tree';

export function queryAll(query: Query, root: Root = document): Element[] {
  let found: Root[] = [root];
  for (const part of query) found = applyPart(part, found);
  return found as Element[];
}

/** Refuses a malformed part even where the parts before it match nothing yet. */
export function checkQuery(query: Query): void {
  for (const part of query) {
    if (part.kind === 'css') checkCss(part.selector);
    if (part.kind === 'xpath') queryXPath(document.createElement('p'), part.expression);
    if (part.kind === 'filter' && part.has) checkQuery(part.has);
  }
}

function applyPart(part: QueryPart, roots: Root[]): Root[] {
  if (part.kind === 'nth') {
    const root = roots.at(part.index);
    return root ? [root] : [];
  }
  if (part.kind === 'filter') {
    const { hasText, has } = part;
    const keep = (matches: (element: Element) => boolean): Element[] =>
      (roots as Element[]).filter(
        (element) => matches(element) && (!has || queryAll(has, element).length > 0),
      );
    return hasText ? searchText(hasText, keep) : keep(() => true);
  }
  return [...new Set(roots.flatMap((root) => search(part, root)))];
}

function search(part: Exclude<QueryPart, { kind: 'nth' | 'filter' }>, root: Root): Element[] {
  const where = (test: (element: Element) => boolean): Element[] =>
    descendantsOf(root).filter(test);
  switch (part.kind) {
    case 'css':
      return queryCss(root, part.selector);
    case 'xpath':
      return queryXPath(root, part.expression);
    case 'text':
      return queryText(root, part.text);
    case 'class':
      return where((element) => part.names.every((name) => element.classList.contains(name)));
    case 'attribute':
      return where((element) => {
        const value = element.getAttribute(part.name);
        return value !== null && matchesRaw(value, part.value);
      });
    case 'label':
      return where((element) => labelsOf(element).some((label) => matchesText(label, part.text)));
    case 'role':
      return where(
        (element) =>
          roleOf(element) === part.role &&
          (part.level === undefined || headingLevelOf(element) === part.level) &&
          !isHiddenFromReaders(element) &&
          (!part.name || matchesText(nameOf(element), part.name)),
      );
  }
}

/** The innermost elements whose text matches. Inside a locator, its own element counts too. */
function queryText(root: Root, pattern: TextPattern): Element[] {
  const candidates = root instanceof Element ? [root, ...descendantsOf(root)] : descendantsOf(root);
  const found = searchText(pattern, (matches) => innermost(candidates, matches));
  return [...new Set(found.map((element) => shownOriginal(element, root, pattern) ?? element))];
}

function innermost(candidates: Element[], matches: (element: Element) => boolean): Element[] {
  const aroundAMatch = new Set<Element>();
  // Backwards, so that an element comes after all that is inside it.
  const found = candidates.toReversed().filter((element) => {
    // A slot only passes on its host's text, and cannot be clicked.
    if (aroundAMatch.has(element) || element instanceof HTMLSlotElement) return false;
    if (!matches(element) || element.closest('head')) return false;
    for (const ancestor of lineageOf(element)) aroundAMatch.add(ancestor);
    return true;
  });
  return found.reverse();
}

/** A hidden tooltip may repeat its button's caption. Then it is the button that is meant. */
function shownOriginal(element: Element, root: Root, pattern: TextPattern): Element | undefined {
  if (element === root || !('text' in pattern) || !isHidden(element)) return undefined;
  const shown = lineageOf(element).find((at) => !isHidden(at));
  if (!shown || (root instanceof Element && !isWithin(shown, root))) return undefined;
  const ownText = [...childrenOf(shown)].map((node) => (node instanceof Text ? node.data : ''));
  return matchesText(ownText.join(''), { ...pattern, exact: true }) ? shown : undefined;
}

function queryXPath(root: Root, expression: string): Element[] {
  const scoped = root instanceof Element ? makeRelative(expression) : expression;
  let result: XPathResult;
  try {
    result = document.evaluate(scoped, root, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  } catch {
    throw new Refusal(`${JSON.stringify(expression)} is not a valid XPath to elements.`);
  }
  const nodes = Array.from({ length: result.snapshotLength }, (_, at) => result.snapshotItem(at));
  if (nodes.every((node) => node instanceof Element)) return nodes;
  throw new Refusal(
    `The XPath ${JSON.stringify(expression)} selects text or attributes. End it at the element.`,
  );
}

/** Puts a dot before each path that starts at the root, outside quotes. */
function makeRelative(expression: string): string {
  return expression.replace(/"[^"]*"|'[^']*'|((?:^|\|)[\s(]*)\//g, (whole, start?: string) =>
    start === undefined ? whole : `${start}./`,
  );
}
