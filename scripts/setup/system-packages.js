// Every system package that the project installs, by its Debian name.

const BROWSER_PACKAGES = ['chromium', 'chromium-headless-shell'];

const TEST_PACKAGES = [
  ...BROWSER_PACKAGES,
  // A display for the tests of headed Chrome.
  'xvfb',
  'xauth',
  // A bare container has no font for Chrome to draw text with.
  'fonts-liberation',
  // The audit service's shared queue. The tests start their own.
  'redis-server',
  // For a test server's certificate, and to look for Chromes that were left running.
  'openssl',
  'procps',
];

module.exports = { BROWSER_PACKAGES, TEST_PACKAGES };
