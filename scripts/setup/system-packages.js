// Every system package that the project installs, by its Debian name.

const BROWSER_PACKAGES = ['chromium', 'chromium-headless-shell'];

const TEST_PACKAGES = [
  ...BROWSER_PACKAGES,
  // A display for the tests of headed Chrome.
  'xvfb',
  'xauth',
  // A bare container has no font for Chrome to draw text with.
  'fonts-liberation',
];

module.exports = { BROWSER_PACKAGES, TEST_PACKAGES };
