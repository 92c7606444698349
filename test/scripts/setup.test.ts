// Runs the real scripts in a project whose npm, apt, build, Chrome search and CLI are stand-ins.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { temporaryProject } from './temporary-project';

const shell = (script: string) => `#!/bin/sh\n${script}\n`;

const STAND_INS = {
  'package.json': '{ "engines": { "node": ">=20.19" } }',
  'package-lock.json': '{}',
  'src/index.ts': '',
  'tools/npm': shell('echo "ran npm $1"; : > node_modules/.package-lock.json'),
  'scripts/build.js': `console.log('ran build'); require('fs').writeFileSync('dist/injected.js', '');`,
  'dist/chrome/find.js': `exports.findChrome = async () => {
    if (process.env.CHROME_PATH) throw new Error('CHROME_PATH names no file.');
    return require('fs').realpathSync('chrome');
  };`,
  'node_modules/vitest/vitest.mjs': `console.log('ran vitest', process.argv.slice(2).join('|'));`,
  'bin/cstesting.js': `const [, folder, , url, ...rest] = process.argv.slice(2);
    fetch(url).then(({ status }) => {
      console.log('ran cli', [folder, status, ...rest].join('|'));
      process.exitCode = 3;
    });`,
};

const CHROME = { chrome: '' };

const APT = {
  'tools/apt-get': shell('case "$*" in *install*) echo "ran apt-get $*"; : > chrome;; esac'),
  'tools/dpkg-query': shell('[ "$3" = xauth ] && printf installed'),
  'tools/sudo': shell('shift; [ "$1" = true ] || exec "$@"'),
  'scripts/setup/linux.js': `exports.linuxFamily = () => ['debian'];`,
};

function project(files: Record<string, string>) {
  const folder = temporaryProject(['scripts', 'examples/demo-shop'], { ...STAND_INS, ...files });
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const tools = path.join(folder, 'tools');
  for (const tool of readdirSync(tools)) chmodSync(path.join(tools, tool), 0o755);
  symlinkSync('/usr/bin/env', path.join(tools, 'env'));

  return {
    touch(name: string) {
      const later = new Date(Date.now() + 60_000);
      utimesSync(path.join(folder, name), later, later);
    },
    run(script: string, args: string[] = [], env = {}) {
      // With nothing else on the PATH, the real npm and apt are out of reach.
      const result = spawnSync(process.execPath, [`scripts/${script}.js`, ...args], {
        cwd: folder,
        env: { PATH: tools, ...env },
        encoding: 'utf8',
      });
      const ran = [...result.stdout.matchAll(/^ran (.*)/gm)].map(([, what]) => what);
      return { ...result, ran };
    },
  };
}

// The stand-ins for npm and apt are shell scripts.
describe.skipIf(process.platform === 'win32')('npm start and npm test', { timeout: 30_000 }, () => {
  test('start installs, builds, serves the shop and exits with the code of the CLI', () => {
    const { ran, status } = project(CHROME).run('start', ['--grep', 'two words']);
    expect(ran).toEqual(['npm ci', 'build', 'cli examples|200|--skip-tag|visual|--grep|two words']);
    expect(status).toBe(3);
  });

  test('a later run repeats only the steps whose inputs have changed', () => {
    const { run, touch } = project(CHROME);
    run('test');
    expect(run('test', ['engine']).ran).toEqual(['vitest run|engine']);
    touch('src/index.ts');
    expect(run('test').ran).toEqual(['build', 'vitest run']);
    touch('package-lock.json');
    expect(run('test').ran).toEqual(['npm ci', 'build', 'vitest run']);
  });

  test('a Node that is too old stops everything', () => {
    const manifest = { 'package.json': '{ "engines": { "node": ">=100.1" } }' };
    expect(project(manifest).run('start')).toMatchObject({
      ran: [],
      stderr: expect.stringContaining('needs Node 100.1 or later'),
      status: 1,
    });
  });

  test('a failed step stops the rest', () => {
    expect(project({ 'tools/npm': shell('exit 7') }).run('start')).toMatchObject({
      ran: [],
      stderr: expect.stringMatching(/^`npm ci .*` failed with exit code 7.\n$/),
      status: 1,
    });
  });

  test('a missing Chrome is announced, then installed', () => {
    expect(project(APT).run('start').stdout).toMatch(
      /Installing with .*\nran apt-get .* chromium chromium-headless-shell\n[^]*ran cli/,
    );
  });

  test('start leaves apt alone when there is a Chrome', () => {
    const { ran } = project({ ...APT, ...CHROME }).run('start');
    expect(ran).toEqual(['npm ci', 'build', 'cli examples|200|--skip-tag|visual']);
  });

  test('test installs the system packages that are missing, and no others', () => {
    const { stdout } = project({ ...APT, ...CHROME }).run('test');
    expect(stdout).toMatch(/ran apt-get .* chromium chromium-headless-shell xvfb/);
    expect(stdout).not.toContain('xauth');
  });

  test.runIf(process.platform === 'linux')('where apt cannot help, it gives the command', () => {
    const ubuntu = { 'scripts/setup/linux.js': `exports.linuxFamily = () => ['ubuntu'];` };
    expect(project({ ...APT, ...ubuntu }).run('start')).toMatchObject({
      ran: ['npm ci', 'build'],
      stderr: expect.stringContaining('sudo snap install chromium'),
      status: 1,
    });
  });

  test('a wrong CHROME_PATH is reported, and nothing is installed for it', () => {
    expect(project(APT).run('start', [], { CHROME_PATH: 'nowhere' })).toMatchObject({
      ran: ['npm ci', 'build'],
      stderr: 'CHROME_PATH names no file.\n',
      status: 1,
    });
  });
});
