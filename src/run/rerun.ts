import { fileOf, listTests, type Plan } from '../engine/plan';
import type { TestResult } from '../engine/results';
import { MASK } from '../engine/secrets';
import { escapeRegExp } from '../support/escape-regexp';

/** The parts of a run's command line that a test may need in order to run again. */
export interface Invocation {
  /** The words that named the files. */
  targets: string[];
  /** The flags that say how, as opposed to what. */
  flags: string[];
}

/** Writes the command line that runs one test again. */
export class Rerun {
  /** Set once the files have loaded. */
  plan: Plan | undefined;
  private reliantFiles: Set<string> | undefined;

  constructor(private readonly invocation?: Invocation) {}

  commandFor(test: TestResult): string | undefined {
    if (!test.file) return undefined;
    const words = [...this.choose(test), ...(this.invocation?.flags ?? [])];
    return ['npx cstesting', ...words.map(quoteForShell)].join(' ');
  }

  private choose({ id, file, name, suite, title }: TestResult): string[] {
    const isOfClass = id.startsWith(`${file}#`);
    if (isOfClass && name !== undefined) {
      this.reliantFiles ??= this.plan && filesThatNeedOthers(this.plan);
      if (this.invocation && this.reliantFiles?.has(file)) {
        return [...this.invocation.targets, '--grep', `^${asPattern(`${suite}.${name}`)}$`];
      }
      return ['--class', `${id.slice(0, id.lastIndexOf(`.${name}`))}.${name}`];
    }
    // A hook's or a load failure's entry is no test that a title could choose.
    if (isOfClass || /^(before|after)All\b/.test(title) || title.includes(MASK)) return [file];
    const fullTitle = `${suite} ${title}`.replaceAll(' › ', ' ').trim();
    // A line break cannot be pasted into every shell.
    return [file, '--grep', /\p{Cc}/u.test(fullTitle) ? asPattern(fullTitle) : fullTitle];
  }
}

/** Run alone, these would miss a suite hook or a prerequisite. */
function filesThatNeedOthers(plan: Plan): Set<string> {
  const hookFiles = [...plan.beforeAll, ...plan.afterAll].map((hook) => hook.origin?.file);
  const files = new Set<string>();
  for (const { test, groups } of listTests(plan.groups)) {
    const file = fileOf(groups);
    const needsHook = hookFiles.some((other) => other !== file);
    if (needsHook || test.dependsOn?.some((id) => !id.startsWith(`${file}#`))) files.add(file);
  }
  return files;
}

function asPattern(text: string): string {
  const inHex = (character: string): string =>
    `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return escapeRegExp(text).replace(/\p{Cc}/gu, inHex);
}

function quoteForShell(word: string): string {
  if (/^[\w./-][\w./#:=-]*$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replaceAll('"', '""')}"`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
