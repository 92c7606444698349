// `npm test`: runs the project's own tests. Arguments go on to Vitest.
const { setUpAndRun } = require('./setup');
const { run } = require('./setup/commands');
const { TEST_PACKAGES } = require('./setup/system-packages');

setUpAndRun(
  () => run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)]),
  { systemPackages: TEST_PACKAGES },
);
