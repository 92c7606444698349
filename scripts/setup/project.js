// Brings node_modules/ and dist/ up to date.
const path = require('node:path');
const { root, runOrFail } = require('./commands');
const { isOutdated } = require('./outdated');

const inRoot = (name) => path.join(root, name);

// Each of these is written last, so a step that failed half-way is done again.
const INSTALL_MARKER = inRoot('node_modules/.package-lock.json');
const BUILD_MARKER = inRoot('dist/injected.js');

const BUILD_INPUTS = ['src', 'tsconfig.json', 'scripts/build.js', 'package-lock.json'].map(inRoot);

async function ensureDependencies() {
  if (!isOutdated(INSTALL_MARKER, [inRoot('package-lock.json')])) return;
  console.log('Installing the npm packages.');
  // On Windows npm is a .cmd file, which only a shell can start.
  await runOrFail('npm ci --include=dev --no-audit --no-fund', [], { shell: true });
}

async function ensureBuild() {
  if (!isOutdated(BUILD_MARKER, BUILD_INPUTS)) return;
  console.log('Building dist/.');
  await runOrFail(process.execPath, ['scripts/build.js']);
}

module.exports = { ensureBuild, ensureDependencies };
