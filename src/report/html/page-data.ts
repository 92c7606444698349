import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type {
  Annotation,
  Attachment,
  AttemptResult,
  Evidence,
  StepKind,
  StepResult,
  TestError,
  TestResult,
  TestStatus,
} from '../../engine/results';
import { shorten } from '../../engine/shorten';
import type { ReportContext } from '../context';
import { splitMessage, type MessageLine } from '../diff';
import { errorText, formatLocation, placeOf } from '../format';
import { printable } from '../text';

const MAX_TITLE_LENGTH = 1_000;

/** templates/report/data.js has the same list. */
const STEP_OUTCOMES = ['passed', 'failed', 'caught'];

/**
 * What the page's scripts draw from; templates/report/data.js reads it.
 * Whatever tends to repeat is stored once in `shared`, and empty fields are left out.
 */
export interface PageData {
  tests: PageTest[];
  shared: string[];
}

/** A position in `PageData.shared`. */
type Shared = number;

/** A tuple, because steps far outnumber everything else. */
type PageStep = [
  title: Shared,
  kind: Shared,
  outcome: number,
  start: number,
  duration: number,
  steps?: PageStep[],
  picture?: Shared,
];

interface PageError {
  lines: MessageLine[];
  location?: string;
  codeFrame?: string;
  stack?: string;
}

interface PageAttempt {
  status: TestStatus;
  duration: number;
  errors?: PageError[];
  steps?: PageStep[];
  output?: string;
  attachments?: (Omit<Attachment, 'body'> & { body: Shared })[];
  evidence?: (Omit<Evidence, 'screenshot'> & { screenshot?: Shared })[];
}

interface PageTest extends PageAttempt {
  title: string;
  name?: string;
  place: Shared;
  tags?: string[];
  flaky?: true;
  skipReason?: string;
  annotations?: Annotation[];
  earlierAttempts?: PageAttempt[];
  rerun?: string;
}

export function toPageData(tests: TestResult[], context: ReportContext): PageData {
  // These are in every step, so they get the shortest positions.
  const kinds: StepKind[] = ['hook', 'step', 'browser', 'request'];
  const positions = new Map<string, Shared>(kinds.map((kind, position) => [kind, position]));

  function share(text: string): Shared {
    const position = positions.get(text) ?? positions.size;
    positions.set(text, position);
    return position;
  }

  function packStep({ title, kind, status, start, duration, ...step }: StepResult): PageStep {
    const outcome = STEP_OUTCOMES.indexOf(step.caught ? 'caught' : status);
    const head = [share(asTitle(title)), share(kind), outcome, start, duration] as const;
    if (step.picture) return [...head, step.steps.map(packStep), share(step.picture)];
    return step.steps.length > 0 ? [...head, step.steps.map(packStep)] : [...head];
  }

  function packAttempt(attempt: AttemptResult): PageAttempt {
    const evidence = attempt.evidence.map(({ screenshot, ...page }) => ({
      ...page,
      screenshot: screenshot ? share(screenshot) : undefined,
    }));
    const attachments = attempt.attachments.map((file) => ({ ...file, body: share(file.body) }));
    return {
      status: attempt.status,
      duration: attempt.duration,
      errors: unlessEmpty(attempt.errors.map(packError)),
      steps: unlessEmpty(attempt.steps.map(packStep)),
      output: attempt.output ? printable(attempt.output) : undefined,
      attachments: unlessEmpty(attachments),
      evidence: unlessEmpty(evidence),
    };
  }

  function packTest(test: TestResult): PageTest {
    return {
      title: asTitle(test.title),
      ...packAttempt(test),
      name: test.name === test.title ? undefined : test.name,
      place: share(asTitle(placeOf(test))),
      tags: unlessEmpty(test.tags),
      flaky: test.flaky || undefined,
      skipReason: test.skipReason,
      annotations: unlessEmpty(test.annotations),
      earlierAttempts: unlessEmpty(test.earlierAttempts.map(packAttempt)),
      rerun: test.status === 'failed' || test.flaky ? context.rerunCommand(test) : undefined,
    };
  }

  const packed = tests.map(packTest);
  return { tests: packed, shared: [...positions.keys()] };
}

function asTitle(text: string): string {
  return printable(shorten(text, MAX_TITLE_LENGTH));
}

function packError(error: TestError): PageError {
  return {
    lines: splitMessage(printable(errorText(error)).trimEnd()),
    location: error.location && formatLocation(error.location),
    codeFrame: error.codeFrame,
    stack: error.stack && forOtherMachines(error.stack).replace(/^[ \t]+/gm, ''),
  };
}

/** A report is read elsewhere, where the working folder's path is only noise. */
function forOtherMachines(stack: string): string {
  const folder = process.cwd() + path.sep;
  // ES modules are named by URL.
  return [pathToFileURL(folder).href, folder].reduce(
    (text, prefix) => text.replaceAll(`(${prefix}`, '(').replaceAll(`at ${prefix}`, 'at '),
    stack,
  );
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
