// One small app, a fruit order, written three times. Its server must answer /api/fruits with a JSON
// list of names, and / and /summary with the page that `buildApp` gives.
const path = require('node:path');
const esbuild = require('esbuild');

const APPS = ['react', 'vue', 'lit'];

/** Bundles an app with its framework, and resolves to one self-contained HTML page. */
async function buildApp(name) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [path.join(__dirname, name, 'main')],
    bundle: true,
    write: false,
    // Minifying also selects the frameworks' production builds.
    minify: true,
    jsx: 'automatic',
    loader: { '.css': 'text' },
    // This build of Vue compiles templates in the page, so no plugin is needed.
    alias: { vue: 'vue/dist/vue.esm-bundler.js' },
  });
  return `<title>Fruit order</title><div id="app"></div><script>${outputFiles[0].text}</script>`;
}

module.exports = { APPS, buildApp };
