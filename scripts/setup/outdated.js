const { existsSync, readdirSync, statSync } = require('node:fs');
const path = require('node:path');

/** Whether the file `output` is missing, or older than anything in `inputs` (files and folders). */
function isOutdated(output, inputs) {
  return !existsSync(output) || Math.max(...inputs.map(lastChange)) > statSync(output).mtimeMs;
}

function lastChange(entry) {
  const stats = statSync(entry, { throwIfNoEntry: false });
  // Editors mark open files with links that lead nowhere.
  if (!stats) return 0;
  const children = stats.isDirectory() ? readdirSync(entry) : [];
  // A folder's own time counts too: it is the only trace of a deleted file.
  return Math.max(stats.mtimeMs, ...children.map((name) => lastChange(path.join(entry, name))));
}

module.exports = { isOutdated };
