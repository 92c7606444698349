// `npm start`: runs the examples against the demo shop. Arguments go on to the CLI.
const { setUpAndRun } = require('./setup');
const { run } = require('./setup/commands');

setUpAndRun(async () => {
  // Loaded here, after the check of Node's version.
  const { startShop } = require('../examples/demo-shop/server');
  const shop = await startShop({ port: 0 });
  console.log(`The demo shop is at ${shop.url} while the examples run.`);
  try {
    const given = process.argv.slice(2);
    // The visual check has no baseline until it is asked to make one, and would fail.
    const skipping = given.some((arg) => /\bvisual\b/.test(arg)) ? [] : ['--skip-tag', 'visual'];
    const args = ['run', 'examples', '--base-url', shop.url, ...skipping, ...given];
    return await run(process.execPath, ['bin/cstesting.js', ...args]);
  } finally {
    await shop.close();
  }
});
