/** Walks the DOM with open shadow roots taken as part of it. */

export type Root = Document | Element;

// A form's fields shadow its properties by name: <input name="children"> replaces form.children.
const nodeGetter = <Value>(type: object, name: string): ((node: Node) => Value) => {
  const descriptor = Object.getOwnPropertyDescriptor(type, name);
  return (node) => descriptor?.get?.call(node) as Value;
};
const parentNodeOf = nodeGetter<Node | null>(Node.prototype, 'parentNode');
const childNodesOf = nodeGetter<NodeListOf<ChildNode>>(Node.prototype, 'childNodes');

/** The parent in the source; for the top of a shadow tree, its host. */
export function parentOf(node: Node): Element | null {
  const parent = parentNodeOf(node);
  if (parent instanceof ShadowRoot) return parent.host;
  return parent instanceof Element ? parent : null;
}

/** The element and its ancestors as they are drawn, slots included, innermost first. */
export function lineageOf(element: Element): Element[] {
  const lineage: Element[] = [];
  for (let at: Element | null = element; at; at = at.assignedSlot ?? parentOf(at)) lineage.push(at);
  return lineage;
}

/** The children as they are drawn: a host's shadow tree, a slot's assigned nodes. */
export function childrenOf(element: Element): Iterable<Node> {
  if (element.shadowRoot) return element.shadowRoot.childNodes;
  const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
  return assigned.length > 0 ? assigned : childNodesOf(element);
}

/** Every element under `root`, in document order, with a shadow tree right after its host. */
export function descendantsOf(root: Root): Element[] {
  const found = collect(root, []);
  if (!(root.getRootNode() instanceof ShadowRoot)) return found;
  // What is slotted into a part of a component is, to the eye, inside that part.
  for (const slot of root.querySelectorAll('slot')) {
    for (const element of slot.assignedElements({ flatten: true })) {
      if (!root.contains(element)) found.push(...collect(element, [element]));
    }
  }
  return found;
}

function collect(root: Root | ShadowRoot, found: Element[]): Element[] {
  if (root instanceof Element && root.shadowRoot) collect(root.shadowRoot, found);
  for (const element of root.querySelectorAll('*')) {
    found.push(element);
    if (element.shadowRoot) collect(element.shadowRoot, found);
  }
  return found;
}

export function isWithin(element: Element, ancestor: Element): boolean {
  return lineageOf(element).includes(ancestor);
}

export function elementAt(x: number, y: number): Element | null {
  let element = document.elementFromPoint(x, y);
  while (element?.shadowRoot) {
    const inner = element.shadowRoot.elementFromPoint(x, y);
    if (!inner || inner === element || inner.getRootNode() !== element.shadowRoot) break;
    element = inner;
  }
  // For slotted text Chrome names the host, though the text is drawn in the slot.
  const covers = (rect: DOMRect): boolean =>
    x >= rect.left && x <= rect.right && y >= rect.top && y <= rect.bottom;
  const texts = element?.shadowRoot
    ? [...element.childNodes].filter((node) => node instanceof Text)
    : [];
  return (
    texts.find((text) => text.assignedSlot && rectsOfText(text).some(covers))?.assignedSlot ??
    element
  );
}

export function rectsOfText(text: Text): DOMRect[] {
  const range = document.createRange();
  range.selectNode(text);
  return [...range.getClientRects()];
}

export function focusedElement(): Element | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}
