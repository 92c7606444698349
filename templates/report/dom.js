/** Strings among the children become text nodes: nothing on this page is built from markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

export function icon(name) {
  const namespace = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(namespace, 'svg');
  svg.setAttribute('class', `icon icon-${name}`);
  svg.ariaHidden = 'true';
  svg.appendChild(document.createElementNS(namespace, 'use')).setAttribute('href', `#icon-${name}`);
  return svg;
}

export function statusIcon(status) {
  const properties = { className: `status ${status}`, role: 'img', ariaLabel: status };
  return element('span', properties, icon(status));
}

export function button(content, onclick, properties) {
  return element(
    'button',
    { type: 'button', className: 'button', onclick, ...properties },
    content,
  );
}

/** A row that opens. What it holds is drawn the first time that it does. */
export function disclosure({ className, open = false, summary, drawContent }) {
  const details = element('details', { className, open }, element('summary', {}, summary));
  const fill = () => {
    if (details.open && details.childElementCount === 1) details.append(drawContent());
  };
  details.addEventListener('toggle', fill);
  fill();
  return details;
}

/** The same rule as in src/report/format.ts. */
export function formatDuration(milliseconds) {
  const rounded = Math.round(milliseconds);
  if (rounded < 1000) return `${rounded}ms`;
  if (rounded < 59_950) return `${(rounded / 1000).toFixed(1)}s`;
  const seconds = Math.round(rounded / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes}m ${seconds % 60}s`;
  return `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}
