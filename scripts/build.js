// Compiles src/ into dist/, and bundles the code that runs inside pages.
const { spawnSync } = require('node:child_process');
const { rmSync } = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const root = path.join(__dirname, '..');

// A file that was deleted from src/ must not live on in dist/.
rmSync(path.join(root, 'dist'), { recursive: true, force: true });

const tsc = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', root], {
  stdio: 'inherit',
});
if (tsc.status !== 0) process.exit(tsc.status ?? 1);

esbuild.buildSync({
  entryPoints: [path.join(root, 'src/injected/index.ts')],
  outfile: path.join(root, 'dist/injected.js'),
  bundle: true,
  // Chrome parses it again for every document.
  minify: true,
  format: 'iife',
  target: 'chrome120',
});
