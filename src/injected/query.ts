import { headingLevelOf, isHiddenFromReaders, labelsOf, nameOf, roleOf } from './accessibility';
import { checkCss, queryCss } from './css';
import { Refusal } from './problems';
import type { Query, QueryPart, TextPattern } from './protocol';
import { isHidden, matchesRaw, matchesText, TextSearch } from './text';
import { descendantsOf, lineageOf, type Root } from './tree';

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
    const text = part.hasText && new TextSearch(part.hasText);
    return (roots as Element[]).filter(
      (element) =>
        (!text || text.isIn(element)) && (!part.has || queryAll(part.has, element).length > 0),
    );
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
  const text = new TextSearch(pattern);
  const candidates = root instanceof Element ? [root, ...descendantsOf(root)] : descendantsOf(root);
  const matches = new Set<Element>();
  const aroundShown = new Set<Element>();
  const aroundHidden = new Set<Element>();
  // Backwards, so that an element comes after all that is inside it.
  for (const element of candidates.reverse()) {
    // A slot only passes on its host's text, and cannot be clicked.
    if (aroundShown.has(element) || element instanceof HTMLSlotElement) continue;
    if (aroundHidden.has(element)) {
      // A hidden copy of its text, such as a tooltip, does not stand for an element.
      if (!text.isShownBy(element)) continue;
      for (const inner of descendantsOf(element)) matches.delete(inner);
    } else if (!text.isIn(element) || element.closest('head')) {
      continue;
    }
    matches.add(element);
    // An option of a closed list has no box, though its text counts as shown.
    const around = isHidden(element) && !element.closest('select') ? aroundHidden : aroundShown;
    for (const ancestor of lineageOf(element)) around.add(ancestor);
  }
  return [...matches].reverse();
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
