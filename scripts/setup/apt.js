// Installs system packages, where that takes no password.
const { spawnSync } = require('node:child_process');
const { runOrFail } = require('./commands');
const { linuxFamily } = require('./linux');
const { BROWSER_PACKAGES } = require('./system-packages');

/** Installs those of `packages` that are missing. Where it may not, it does nothing. */
async function installWithApt(packages) {
  if (!succeeds('apt-get', ['--version'])) return;
  const missing = packages.filter((name) => isOffered(name) && !isInstalled(name));
  if (missing.length === 0) return;

  const isRoot = process.getuid() === 0;
  if (!isRoot && !succeeds('sudo', ['-n', 'true'])) return;

  console.log(`Installing with ${isRoot ? 'apt-get' : 'sudo apt-get'}: ${missing.join(', ')}.`);
  const aptGet = (...args) => {
    const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-q', ...args];
    const [program, ...rest] = isRoot ? command : ['sudo', '-n', ...command];
    return runOrFail(program, rest);
  };
  await aptGet('update');
  await aptGet('install', '-y', '--no-install-recommends', ...missing);
}

// Ubuntu has Chromium only as a snap.
function isOffered(name) {
  return !(BROWSER_PACKAGES.includes(name) && linuxFamily().includes('ubuntu'));
}

function isInstalled(name) {
  const query = spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name]);
  return String(query.stdout) === 'installed';
}

function succeeds(program, args) {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

module.exports = { installWithApt };
