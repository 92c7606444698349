import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const CLI = path.join(ROOT, 'bin/cstesting.js');

/** Writes a small project into a temporary folder, with CSTesting installed in it. */
export function createProject(files, { installed = ['cstesting'] } = {}) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cst-')));
  const dir = path.join(base, 'my project');
  // Its own temporary folder shows which profiles and Chromes are this project's.
  const temp = path.join(base, 't');
  fs.mkdirSync(temp);
  fs.mkdirSync(dir);
  const children = [];
  onTestFinished(() => {
    for (const child of children) child.kill('SIGKILL');
    fs.rmSync(base, { recursive: true, force: true, maxRetries: 10 });
  });

  const write = (name, content) => {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), asFileContent(content));
  };
  const read = (name) => fs.readFileSync(path.join(dir, name), 'utf8');
  const has = (name) => fs.existsSync(path.join(dir, name));
  for (const [name, content] of Object.entries(files)) write(name, content);
  for (const name of installed) {
    const link = path.join(dir, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    const target = name === 'cstesting' ? ROOT : path.join(ROOT, 'node_modules', name);
    fs.symlinkSync(target, link, 'junction');
  }

  const start = (args, { env = {}, command = process.execPath } = {}) => {
    const quiet = { NO_COLOR: '1', FORCE_COLOR: undefined, GITHUB_ACTIONS: undefined };
    const child = spawn(command, args, {
      cwd: dir,
      env: { ...process.env, ...quiet, TMPDIR: temp, TEMP: temp, ...env },
    });
    children.push(child);
    const seen = { stdout: '', stderr: '', output: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => {
        seen[name] += text;
        seen.output += text;
      });
    }
    const finished = new Promise((resolve) =>
      child.on('close', (code, signal) => resolve(outcome({ ...seen, code, signal }))),
    );
    const printed = (text) => expect.poll(() => seen.output, { timeout: 60_000 }).toContain(text);
    return { child, finished, printed, seen };
  };

  const outcome = (run) => {
    const results = has('report/results.json')
      ? JSON.parse(read('report/results.json'))
      : undefined;
    const tests = results?.tests ?? [];
    return {
      ...run,
      results,
      /** What the project's code printed with `console.log('@', …)`, in order. */
      log: [...run.stdout.matchAll(/^[\s│]*@ (.*)$/gm)].map((match) => match[1]),
      statuses: tests.map((test) => `${test.title}: ${test.status}`),
      test: (title) => tests.find((test) => test.title === title),
    };
  };

  const chromes = () =>
    execFileSync('ps', ['-eww', '-o', 'pid,args'], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => line.includes(`--user-data-dir=${temp}`));
  const profiles = () =>
    fs.readdirSync(temp).filter((name) => /^cstesting-\w{6}-\d+-|chrom/i.test(name));

  return {
    dir,
    temp,
    write,
    read,
    has,
    start,
    chromes,
    profiles,
    node: (args, options) => start(args, options).finished,
    run: (args = [], options) => start([CLI, ...args], options).finished,
    async expectNoLitter() {
      expect(profiles()).toEqual([]);
      await expect.poll(chromes, { timeout: 10_000 }).toEqual([]);
    },
  };
}

function asFileContent(content) {
  if (Buffer.isBuffer(content)) return content;
  // A template literal's first line break would put every line number off by one.
  return typeof content === 'string' ? content.replace(/^\n/, '') : JSON.stringify(content);
}

/** The number of the first line of `source` that holds `text`. */
export function lineOf(source, text) {
  return (
    source
      .replace(/^\n/, '')
      .split('\n')
      .findIndex((line) => line.includes(text)) + 1
  );
}

export const IMPORTS = `import { AfterClass, AfterMethod, AfterSuite, BeforeClass, BeforeMethod, BeforeSuite, CSTest, CSTestClass, CSTestingOptions, CSTestingRunner, CSTestingTestBase, createBrowser, expect } from 'cstesting';`;

export const DECORATOR_KINDS = [
  { kind: 'standard', tsconfig: { compilerOptions: {} } },
  { kind: 'legacy', tsconfig: { compilerOptions: { experimentalDecorators: true } } },
];
