// Installs the package as users do, into empty folders outside the checkout. It needs the registry.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { ROOT } from '../support/project';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

const NOBODY = 65_534;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const PASSED = 'Passed: 3  Failed: 0  Skipped: 0  Total: 3';

const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cst install ')));
const tool = (name) => path.join(ROOT, 'node_modules/.bin', name);
// npm tells its scripts of this checkout, and an inner npm would act on that.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache)$)|^FORCE_COLOR$/i.test(name),
  ),
);

async function run(cwd, program, args, options = {}) {
  const finished = promisify(execFile)(program, args, {
    cwd,
    maxBuffer: 1e8,
    ...options,
    env: { ...env, ...options.env },
  });
  const { stdout } = await finished.catch((error) =>
    expect.fail(`${error.message}\n${error.stdout}`),
  );
  return stdout;
}

function emptyProject(name) {
  const folder = path.join(base, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  return folder;
}

/** A copy of the checkout as it is now, committed or not. Packing the real one would rebuild its dist/. */
async function copyOfCheckout() {
  const copy = path.join(base, 'checkout');
  const files = await run(ROOT, 'git', ['ls-files', '--cached', '--others', '--exclude-standard']);
  for (const file of files
    .split('\n')
    .filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    fs.cpSync(path.join(ROOT, file), path.join(copy, file));
  }
  const author = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@shop.test',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [['init'], ['add', '--all'], ['commit', '--message=Copy']])
    await run(copy, 'git', [...author, ...args]);
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'), 'junction');
  return copy;
}

afterAll(() => fs.rmSync(base, { recursive: true, force: true, maxRetries: 10 }));

describe.runIf(process.platform === 'linux')('the package', () => {
  let checkout, tarball, files, project;
  const cli = () => path.join(project, 'node_modules/cstesting/bin/cstesting.js');

  beforeAll(async () => {
    checkout = await copyOfCheckout();
    const packed = JSON.parse(
      await run(checkout, 'npm', ['pack', '--json', '--pack-destination', base]),
    );
    const [{ filename, files: entries }] = Object.values(packed);
    [tarball, files] = [path.join(base, filename), entries.map((entry) => entry.path)];
    project = emptyProject('from a tarball');
    // The README says that it needs none. The install from git, below, runs them.
    await run(project, 'npm', [...INSTALL, '--ignore-scripts', tarball]);
    await run(project, 'node_modules/.bin/cstesting', ['init']);
  });

  it('holds no tests, benchmarks, examples or sources', () => {
    expect([...new Set(files.map((file) => file.split('/')[0]))].sort()).toEqual([
      'LICENSE',
      'README.md',
      'bin',
      'dist',
      'docs',
      'package.json',
      'templates',
    ]);
  });

  it('has types that resolve for require and import, with nothing else installed', async () => {
    await run(base, tool('publint'), ['run', tarball, '--strict']);
    await run(base, tool('attw'), [tarball, '--no-definitely-typed']);
    const source = `import { createBrowser, expect } from 'cstesting';\nimport 'cstesting/globals';
      it('types', async () => expect((await (await createBrowser()).screenshot()).readInt8(0)).toBe(1));`;
    for (const name of ['types.cts', 'types.mts'])
      fs.writeFileSync(path.join(project, name), source);
    expect(
      await run(project, tool('tsc'), [
        '--noEmit',
        '--strict',
        '--module',
        'node16',
        'types.cts',
        'types.mts',
        'tests/HomeTest.ts',
      ]),
    ).toBe('');
  });

  it('says how to install what an audit needs', async () => {
    await expect(
      run(project, 'node_modules/.bin/cst', ['audit', 'http://127.0.0.1:1'], {
        env: { NODE_PATH: '' },
      }),
    ).rejects.toThrow('npm install --save-dev lighthouse');
  });

  it('works for a user who is not root', async () => {
    const home = emptyProject('home');
    fs.chmodSync(base, 0o755);
    fs.chmodSync(home, 0o777);
    const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
    const options = { ...user, env: { HOME: home, NODE_EXTRA_CA_CERTS: '' } };
    const cst = (...args) => run(home, path.join(project, 'node_modules/.bin/cst'), args, options);
    await cst('init');
    const diagnosis = await cst('doctor').catch((error) => error.message);
    // A container may not allow Chrome's sandbox. The message then names this way out.
    if (diagnosis.includes("args: ['--no-sandbox']"))
      fs.writeFileSync(path.join(home, 'cstesting.config.json'), '{ "args": ["--no-sandbox"] }');
    expect(await cst('run', 'tests')).toContain(PASSED);
  });

  it.each([20, 22, 24])('works on Node %i', async (major) => {
    const folder = emptyProject(`node ${major}`);
    // This is where the npm package `node` gets its binary.
    const name = `node-linux-${process.arch}`;
    await run(folder, 'npm', [...INSTALL, `${name}@${major}`]);
    const node = path.join(folder, 'node_modules', name, 'bin/node');
    expect(await run(folder, node, ['--version'])).toContain(`v${major}.`);
    fs.writeFileSync(
      path.join(project, 'ModuleTest.mts'),
      fs.readFileSync(path.join(project, 'tests/HomeTest.ts')),
    );
    expect(await run(project, node, [cli(), 'run', '.'])).toContain('Passed: 4  Failed: 0');
  });

  it('installs from a git URL', async () => {
    const fromGit = emptyProject('from git');
    // npm does not decode a space in a git URL.
    const link = fs.mkdtempSync(path.join(os.tmpdir(), 'cst-git-'));
    await run(link, 'git', ['clone', '--bare', checkout, '.']);
    await run(fromGit, 'npm', [...INSTALL, `git+${pathToFileURL(link).href}`]).finally(() =>
      fs.rmSync(link, { recursive: true }),
    );
    await run(fromGit, 'node_modules/.bin/cst', ['init']);
    expect(await run(fromGit, 'node_modules/.bin/cstesting', ['run', 'tests'])).toContain(PASSED);
  });
});
