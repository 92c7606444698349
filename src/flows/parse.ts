import { nearest } from '../support/nearest';
import { Argument, type Surroundings } from './argument';
import { adviceFor, FILL_EXAMPLE, linesOf, meaningOf, OPTION_EXAMPLES } from './lines';
import type { Line, Meaning, Option } from './lines';
import { fillField } from './long-steps';
import { Mistake, type Case, type Flow, type Place, type Step } from './model';
import { hasPasswordInUrl, maskLine, seemsToHoldPassword } from './secrets';
import { quoted, trueOrFalse } from './values';

const MAX_DEPTH = 50;
/** A file with more is probably no flow, and a longer list would help nobody. */
const MAX_PROBLEMS = 50;
const FIELD_WITH_NO_LABEL = /^#[^\s#:=][^:=]*=\s*value\s*:/i;

/** A step keeps this only if it has a mistake, and then its file does not run. */
const unprepared = (): void => {};

interface OpenBlock {
  step: Step;
  keyword: string;
  endsWith: string;
}

export interface ParseOptions {
  /** Names the case of the steps that come before any `#`. */
  fileName: string;
  /** Makes errors of the warnings. */
  strict: boolean;
}

/** Reads a flow in one pass. It never throws: what is wrong is in the result. */
export function parseFlow(text: string, options: ParseOptions): Flow {
  return new Parser(options).parse(text);
}

class Parser {
  private readonly flow: Flow = {
    cases: [],
    stepCount: 0,
    errors: [],
    warnings: [],
    passwordLines: [],
  };
  private readonly openBlocks: OpenBlock[] = [];
  /** The latest case that keeps a text under each name. */
  private readonly keepers = new Map<string, Case>();
  /** It starts a case only if a step follows it. */
  private heading: { title: string; line: number } | undefined;
  private headless: boolean | undefined;
  private isShared = false;
  private hasGivenUp = false;

  constructor(private readonly options: ParseOptions) {}

  parse(text: string): Flow {
    const { flow } = this;
    for (const line of linesOf(text)) {
      const { written } = line;
      if (seemsToHoldPassword(written) || hasPasswordInUrl(written))
        flow.passwordLines.push(written);
      if (!this.hasGivenUp) this.read(line);
    }
    this.reportOpenBlocks(0);
    if (flow.stepCount === 0) {
      const advice = 'Start with a line like goto:http://localhost:3000';
      this.error({ line: 1, column: 1 }, `The file has no steps. ${advice}`);
    }
    for (const testCase of flow.cases.slice(1)) testCase.continues ||= this.isShared;
    flow.errors.sort((a, b) => a.line - b.line);
    return flow;
  }

  private read(line: Line): void {
    const meaning = meaningOf(line.written);
    switch (meaning.is) {
      case 'heading':
        return this.readHeading(line, meaning.title);
      case 'option':
        return this.checking(line, OPTION_EXAMPLES[meaning.option], () =>
          this.setOption(meaning.option, meaning.argument),
        );
      case 'end':
        return this.closeBlock(line, meaning.keyword);
      case 'unknown': {
        const verdict = this.options.strict ? 'is no step' : 'is no step, so it is ignored';
        return this.warn(line, () => `This line ${verdict}. ${adviceFor(line.written)}`);
      }
      default:
        return this.addStep(line, meaning);
    }
  }

  private readHeading(line: Line, title: string): void {
    if (FIELD_WITH_NO_LABEL.test(line.written)) {
      const advice = `To fill a field, put a label first: ${FILL_EXAMPLE}`;
      this.warn(line, () => `This line starts with #, so it names a case. ${advice}`);
    }
    // A row of #### under a name is decoration.
    const name = maskLine(title, seemsToHoldPassword(title)) || this.heading?.title;
    this.heading = { title: name ?? this.options.fileName, line: line.line };
  }

  private setOption(option: Option, value: string): void {
    if (option === 'headless=') this.headless = trueOrFalse(value);
    else if (option === 'headed=') this.headless = !trueOrFalse(value);
    else if (value.toLowerCase() === 'shared') this.isShared = true;
    else throw new Mistake(`${quoted(value)} is no kind of session.`);
  }

  private addStep(line: Line, meaning: Extract<Meaning, { is: 'step' | 'fill' }>): void {
    const testCase = this.caseFor(meaning.is === 'step' && meaning.keyword === 'goto:');
    const argument = new Argument(meaning.argument, this.surroundingsIn(testCase));
    const typesPassword = meaning.is === 'fill' && seemsToHoldPassword(line.written);
    const { column, written } = line;
    const step: Step = {
      line: line.line,
      column,
      written,
      action: unprepared,
      body: [],
      typesPassword,
    };
    (this.openBlocks.at(-1)?.step.body ?? testCase.steps).push(step);
    this.flow.stepCount++;

    if (meaning.is === 'fill') {
      return this.checking(line, FILL_EXAMPLE, () => {
        step.action = fillField(argument, () => (step.typesPassword = true));
      });
    }
    const { keyword, kind } = meaning;
    this.checking(line, kind.example, () => (step.action = kind.prepare(argument)));
    // Even after a mistake, so that the block's last line is not reported as well.
    if (kind.endsWith) this.openBlock({ step, keyword, endsWith: kind.endsWith });
  }

  /** The case that the next step belongs to. */
  private caseFor(isGoto: boolean): Case {
    const { heading, headless } = this;
    const current = this.flow.cases.at(-1);
    if (current && !heading) return current;
    this.reportOpenBlocks(0, ` before the # on line ${heading?.line}, which starts a new case`);
    const next: Case = {
      title: heading?.title ?? this.options.fileName,
      steps: [],
      continues: current !== undefined && !isGoto,
      headless,
      borrows: new Map(),
    };
    this.flow.cases.push(next);
    this.heading = undefined;
    return next;
  }

  private surroundingsIn(testCase: Case): Surroundings {
    const { keepers } = this;
    return {
      isInForEach: this.openBlocks.some(({ keyword }) => keyword === 'forEach:'),
      keep: (name) => void keepers.set(name, testCase),
      use: (name, need) => {
        const keeper = keepers.get(name);
        if (keeper && keeper !== testCase) testCase.borrows.set(name, keeper);
        if (keeper || need === 'optional') return;
        const guess = nearest(name, [...keepers.keys()]);
        const advice = guess ? `Did you mean $${guess}?` : `Add getText=LOCATOR=${name} above it.`;
        throw new Mistake(`No earlier step keeps a text as ${name}. ${advice}`);
      },
    };
  }

  private openBlock(block: OpenBlock): void {
    if (this.openBlocks.push(block) <= MAX_DEPTH) return;
    const advice = `Is an ${block.endsWith} missing above?`;
    this.error(block.step, `Blocks are nested more than ${MAX_DEPTH} deep. ${advice}`);
    this.hasGivenUp = true;
  }

  private closeBlock(line: Line, keyword: string): void {
    this.heading = undefined;
    const depth = this.openBlocks.findLastIndex(({ endsWith }) => endsWith === keyword);
    if (depth !== -1) {
      this.reportOpenBlocks(depth + 1, ` before the ${keyword} on line ${line.line}`);
      this.openBlocks.pop();
      return;
    }
    const open = this.openBlocks.pop();
    const advice = open
      ? `The ${open.keyword} on line ${open.step.line} ends with ${open.endsWith}.`
      : 'Remove it, or add the line that opens its block.';
    this.error(line, `This ${keyword} has nothing to close. ${advice}`);
  }

  private reportOpenBlocks(fromDepth: number, where = ' after its last step'): void {
    for (const { step, keyword, endsWith } of this.openBlocks.splice(fromDepth)) {
      this.error(step, `This ${keyword} is never closed. Add ${endsWith}${where}.`);
    }
  }

  private checking(place: Place, example: string, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.error(place, `${error.message} A correct line: ${example}`);
    }
  }

  private error({ line, column }: Place, message: string): void {
    if (this.hasGivenUp) return;
    const { errors } = this.flow;
    this.hasGivenUp = errors.length === MAX_PROBLEMS;
    const last = `There are more errors from here on. Put the first ${MAX_PROBLEMS} right.`;
    errors.push({ line, column, message: this.hasGivenUp ? last : message });
  }

  /** The message is made on demand, since finding the nearest keyword takes time. */
  private warn({ line, column }: Place, message: () => string): void {
    if (this.options.strict) return this.error({ line, column }, message());
    const { warnings } = this.flow;
    if (warnings.length < MAX_PROBLEMS) warnings.push({ line, column, message: message() });
    else if (warnings.length === MAX_PROBLEMS) {
      warnings.push({ line, column, message: 'More lines are ignored from here on.' });
    }
  }
}
