import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

const require = createRequire(import.meta.url);
const { findChrome } = require('./dist/chrome/find');

const shared = {
  // Generous, since tests wait for conditions: a timeout here only ends a hang.
  testTimeout: 90_000,
  hookTimeout: 90_000,
  // The build is loaded by Node itself, as in a user's project.
  server: { deps: { external: [/[\\/]dist[\\/]/] } },
};

// Most users have only full Chrome, so the driver's tests run on it as well as on the default.
const defaultChrome = await findChrome({ headless: true });
const fullChrome = await findChrome({ headless: false }).catch(() => defaultChrome);
const onFullChrome = {
  name: 'full-chrome',
  include: ['test/browser/**/*.test.ts'],
  env: { CHROME_PATH: fullChrome },
};

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      { test: { ...shared, name: 'default', include: ['test/**/*.test.ts'] } },
      ...(fullChrome === defaultChrome ? [] : [{ test: { ...shared, ...onFullChrome } }]),
    ],
  },
});
