// Takes a fresh clone to a working one. This folder runs before `npm ci`: Node's modules only.
const { installWithApt } = require('./apt');
const { ensureChrome } = require('./chrome');
const { checkNodeVersion } = require('./node-version');
const { ensureBuild, ensureDependencies } = require('./project');
const { SetupError } = require('./setup-error');

/** Does whatever set-up is missing, then `job`, which resolves to the process's exit code. */
async function setUpAndRun(job, { systemPackages = [] } = {}) {
  try {
    checkNodeVersion();
    await ensureDependencies();
    await ensureBuild();
    await installWithApt(systemPackages);
    await ensureChrome();
    process.exitCode = await job();
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error);
    process.exitCode = 1;
  }
}

module.exports = { setUpAndRun };
