// Makes sure that there is a Chrome. It needs dist/, because the product does the search.
const { installWithApt } = require('./apt');
const { linuxFamily } = require('./linux');
const { SetupError } = require('./setup-error');
const { BROWSER_PACKAGES } = require('./system-packages');

// By `process.platform`, or on Linux by distribution.
const INSTALL_COMMANDS = {
  win32: 'winget install --exact --id Google.Chrome',
  darwin: 'brew install --cask google-chrome',
  debian: `sudo apt-get update && sudo apt-get install -y ${BROWSER_PACKAGES.join(' ')}`,
  ubuntu: 'sudo snap install chromium',
  fedora: 'sudo dnf install -y chromium',
  suse: 'sudo zypper install -y chromium',
  arch: 'sudo pacman -S chromium',
  alpine: 'sudo apk add chromium',
};

async function ensureChrome() {
  const problem = await searchProblem();
  if (!problem) return;
  // Installing another Chrome would not mend a CHROME_PATH that is wrong.
  if (process.env.CHROME_PATH) throw new SetupError(problem.message);

  console.log('No Chrome was found.');
  await installWithApt(BROWSER_PACKAGES);
  if (await searchProblem()) throw new SetupError(installAdvice());
}

/** Why the product finds no Chrome, or `undefined` if it finds one. */
async function searchProblem() {
  const { findChrome } = require('../../dist/chrome/find');
  try {
    await findChrome({ headless: true });
    return undefined;
  } catch (error) {
    return error;
  }
}

function installAdvice() {
  const system = [process.platform, ...linuxFamily()].find((id) => id in INSTALL_COMMANDS);
  const install = system
    ? `Install one with this command, then try again:\n\n  ${INSTALL_COMMANDS[system]}\n`
    : "Install one with your system's package manager, then try again.";
  return `CSTesting needs Chrome, Chromium or Edge. ${install}\nIf you have one already, set CHROME_PATH to it.`;
}

module.exports = { ensureChrome };
