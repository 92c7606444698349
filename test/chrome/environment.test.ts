// Conditions of other machines, which only the file system's answers can bring about here.
import { rmSync, statfsSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { chromeFlags } from '../../src/chrome/flags';
import { removeProfile } from '../../src/chrome/profile';

vi.mock('node:fs', async (original) => ({
  ...(await original()),
  rmSync: vi.fn(),
  statfsSync: vi.fn(),
}));

it('retries a profile that Windows still locks, and never fails for it', () => {
  rmSync.mockImplementation(() => {
    throw Object.assign(new Error('locked'), { code: 'EBUSY' });
  });
  expect(() => removeProfile('profile')).not.toThrow();
  expect(rmSync.mock.calls[0][1].maxRetries).toBeGreaterThan(0);
});

it.runIf(process.platform === 'linux').each([
  [64, true],
  [8_000, false],
])('with a /dev/shm of %i MB, avoiding it is %s', (megabytes, isAvoided) => {
  statfsSync.mockReturnValue({ bavail: megabytes * 256, bsize: 4_096 });
  expect(chromeFlags('chrome', true, []).includes('--disable-dev-shm-usage')).toBe(isAvoided);
});

it("joins the user's disabled features to ours, since Chrome reads only one such flag", () => {
  const flags = chromeFlags('chrome', true, ['--disable-features=Theirs']).filter((flag) =>
    flag.startsWith('--disable-features='),
  );
  expect(flags).toEqual([expect.stringMatching(/PasswordLeakDetection.*,Theirs$/)]);
});

it.runIf(process.platform === 'linux').each([
  ['/usr/bin/chromium-headless-shell', 'NetworkServiceInProcess2,Theirs'],
  ['/opt/chrome-linux/headless_shell', 'NetworkServiceInProcess2,Theirs'],
  ['/opt/headless-shell/google-chrome', 'Theirs'],
])('enables for %s the features %s', (executable, features) => {
  const flags = chromeFlags(executable, true, ['--enable-features=Theirs']);
  expect(flags.filter((flag) => flag.startsWith('--enable-features='))).toEqual([
    `--enable-features=${features}`,
  ]);
});
