import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { displayPath } from '../engine/source';
import { aString, checkValue } from '../support/rules';
import { replaceFile } from '../support/replace-file';
import { quote, VISUAL_RULES } from './arguments';
import { AssertionError, type Check } from './assertion-chain';
import { compareImages, paintOver, type Comparison, type Tolerance } from './images';
import { askDocument, RETRY_PAUSE, type Path } from './locate';
import type { Operation } from './operation';
import { boundsInTab, capture } from './screenshot';
import { parseSelector } from './selector';
import type { Target } from './target';
import type { VisualOptions } from './types';
import { callAgent, unlessGone } from './world-calls';

interface VisualRequest extends Tolerance {
  name: string;
  /** Undefined for the page. */
  element: Path | undefined;
  masks: Path[];
  fullPage?: boolean;
}

export function visualCheck(target: Target, name: string, options: VisualOptions = {}): Check {
  return {
    title: `matchesScreenshot ${quote(name)}`,
    expected: 'visible, for its picture',
    options,
    rules: VISUAL_RULES,
    wait: (op, path, not) => {
      if (not) throw new Error('a screenshot check cannot be negated.');
      const masks = [options.mask ?? []]
        .flat()
        .map((mask) =>
          typeof mask === 'string'
            ? { frames: path.frames, query: parseSelector(mask) }
            : mask.target.path,
        );
      return matchScreenshot(op, {
        ...options,
        name,
        masks,
        element: path.query.length > 0 ? path : undefined,
      });
    },
  };
}

/** Compares the page or an element with its baseline, until they match or time is up. */
async function matchScreenshot(op: Operation, request: VisualRequest): Promise<void> {
  const file = baselineOf(op, request.name);
  const baseline = existsSync(file) ? readFileSync(file) : undefined;
  const { actual, comparison } = await shootUntilSettled(op, request, baseline);
  if (comparison?.problem === undefined && baseline) return;
  if (!baseline || op.options.updateSnapshots) replaceFile(file, actual);
  if (op.options.updateSnapshots) return;

  const attempt = op.setup.call.scope?.attempt;
  const images = {
    expected: comparison?.isReadable ? baseline : undefined,
    actual,
    difference: comparison?.difference,
  };
  for (const [kind, image] of Object.entries(images)) {
    if (image)
      attempt?.attachments.push({
        name: `${request.name} (${kind})`,
        contentType: 'image/png',
        body: image.toString('base64'),
      });
  }
  // A retry would pass against what this try has written.
  if (attempt && !baseline) attempt.forbidsRetry = true;
  const message = baseline
    ? `${comparison?.problem}\nBaseline: ${displayPath(file)}\nIf the new picture is right, run with --update-snapshots.`
    : `there was no baseline, so this picture was saved as ${displayPath(file)}. Look at it, and run again.`;
  throw new AssertionError(`${op.setup.call.title}: ${message}`);
}

/** Beside the test file. Systems draw text differently, so each has its own. */
function baselineOf(op: Operation, name: string): string {
  checkValue(name, aString, "The screenshot's name");
  const stem = name.replace(/\.png$/i, '');
  if (!/^[^\\/:*?"<>|\p{Cc}]{1,150}$/u.test(stem)) {
    throw new Error(
      'the name must be fit for a file: 1 to 150 characters, and none of \\ / : * ? " < > |',
    );
  }
  const testFile = op.setup.call.scope?.attempt.setup.test.file;
  const folder = testFile
    ? path.join(path.dirname(testFile), '__screenshots__', path.basename(testFile))
    : '__screenshots__';
  return path.resolve(folder, `${stem}-${process.platform}.png`);
}

/** Ends at a match. A picture that is to become the baseline must first be the same twice. */
async function shootUntilSettled(
  op: Operation,
  request: VisualRequest,
  baseline: Buffer | undefined,
): Promise<{ actual: Buffer; comparison?: Comparison }> {
  const giveUpAt = performance.now() + op.remaining;
  let previous: Buffer | undefined;
  let comparison: Comparison | undefined;
  try {
    if (request.element) {
      const { frames, query } = request.element;
      await askDocument(op, frames, (world, wait) =>
        callAgent(op, world, 'expect', wait, query, { on: 'anyVisible' }, false),
      );
    }
    // The timeout says how long to try. A large picture can take longer than that to make.
    op.extend(op.options.navigationTimeout);
    for (;;) {
      const actual = await shoot(op, request);
      const isSettled = previous?.equals(actual) ?? false;
      if (baseline && !isSettled) comparison = await compareImages(baseline, actual, request);
      const willBeSaved = !baseline || op.options.updateSnapshots;
      const isFinal = isSettled && (willBeSaved || comparison?.isReadable === false);
      const isMatch = baseline && comparison?.problem === undefined;
      if (isMatch || isFinal || performance.now() >= giveUpAt) return { actual, comparison };
      previous = actual;
      await op.sleep(isSettled ? 6 * RETRY_PAUSE : RETRY_PAUSE);
    }
  } finally {
    await setStill(op, false).catch(() => {});
  }
}

async function shoot(op: Operation, { element, masks, fullPage }: VisualRequest): Promise<Buffer> {
  await setStill(op, true);
  const { image, area } = await capture(op, element, { fullPage });
  if (masks.length === 0) return image;
  const boxes = [];
  for (const { frames, query } of masks) {
    const { value, at } = await askDocument(op, frames, (world) =>
      callAgent(op, world, 'boxes', 0, query),
    );
    for (const box of value) boxes.push(await boundsInTab(op, at, box));
  }
  return paintOver(image, area, boxes);
}

function setStill(op: Operation, isStill: boolean): Promise<unknown> {
  const worlds = op.page.frames.all().flatMap((frame) => frame.worlds.get('agent') ?? []);
  return Promise.all(worlds.map((world) => unlessGone(callAgent(op, world, 'setStill', isStill))));
}
