const { existsSync, readFileSync } = require('node:fs');

const OS_RELEASE = '/etc/os-release';

/** This distribution's id, then those it derives from: `['linuxmint', 'ubuntu', 'debian']`. */
function linuxFamily() {
  if (process.platform !== 'linux' || !existsSync(OS_RELEASE)) return [];
  const fields = readFileSync(OS_RELEASE, 'utf8').matchAll(/^ID(?:_LIKE)?=["']?([\w .-]+)/gm);
  return [...fields].flatMap(([, ids]) => ids.split(' '));
}

module.exports = { linuxFamily };
