// Fills the {{name}} slots of the files in views/.
const { readFileSync } = require('node:fs');
const path = require('node:path');

/** What `render` returns: the only kind of value that goes into a slot unescaped. */
class Markup {
  constructor(html) {
    this.html = html;
  }
}

function render(view, values = {}) {
  const template = readFileSync(path.join(__dirname, 'views', `${view}.html`), 'utf8');
  return new Markup(template.replace(/{{(\w+)}}/g, (_slot, name) => toHtml(values[name])));
}

function toHtml(value) {
  if (value instanceof Markup) return value.html;
  if (Array.isArray(value)) return value.map(toHtml).join('');
  return String(value ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

module.exports = { render };
