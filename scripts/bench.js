// `npm run bench`: compares CSTesting with its peers. Arguments go on to bench/run.js.
const { setUpAndRun } = require('./setup');
const { run } = require('./setup/commands');
const { BROWSER_PACKAGES } = require('./setup/system-packages');

setUpAndRun(() => run(process.execPath, ['bench/run.js', ...process.argv.slice(2)]), {
  systemPackages: BROWSER_PACKAGES,
});
