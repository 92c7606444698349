// `npm run serve`: starts the audit service. Arguments go on to the CLI.
const { setUpAndRun } = require('./setup');
const { run } = require('./setup/commands');

setUpAndRun(() => run(process.execPath, ['bin/cstesting.js', 'serve', ...process.argv.slice(2)]));
