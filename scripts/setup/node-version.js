const { engines } = require('../../package.json');
const { SetupError } = require('./setup-error');

function checkNodeVersion(version = process.versions.node) {
  const oldest = engines.node.replace('>=', '');
  if (version.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    throw new SetupError(
      `CSTesting needs Node ${oldest} or later, and this is ${version}. See https://nodejs.org.`,
    );
  }
}

module.exports = { checkNodeVersion };
