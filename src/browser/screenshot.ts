import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Box, Point } from '../injected/protocol';
import { askDocument, type Located, type Path } from './locate';
import type { Operation } from './operation';
import type { ScreenshotOptions } from './types';
import { callAgent, worldOf } from './world-calls';

/** Of the element at `target`, or else of the page. */
export async function screenshot(
  op: Operation,
  target: Path | undefined,
  options: ScreenshotOptions,
): Promise<Buffer> {
  const { image } = await capture(op, target, options);
  if (options.path !== undefined) {
    await mkdir(path.dirname(path.resolve(options.path)), { recursive: true });
    await writeFile(options.path, image);
  }
  return image;
}

/** `area` is what the image shows, measured from the corner of the tab's viewport. */
export async function capture(
  op: Operation,
  target: Path | undefined,
  options: ScreenshotOptions,
): Promise<{ image: Buffer; area: Box }> {
  const { session, mainFrame } = op.page;
  const inViewport = target && (await measure(op, target));
  const viewport = await callAgent(op, await worldOf(op, mainFrame, 'agent'), 'viewport');
  let clip: Box | undefined;
  if (inViewport) {
    clip = wholePixels({
      ...inViewport,
      x: inViewport.x + viewport.x,
      y: inViewport.y + viewport.y,
    });
  } else if (options.fullPage) {
    clip = wholePixels((await op.race(session.send('Page.getLayoutMetrics'))).cssContentSize);
  }
  const { data } = await op.race(
    session.send('Page.captureScreenshot', {
      format: /\.jpe?g$/i.test(options.path ?? '') ? 'jpeg' : 'png',
      clip: clip && { ...clip, scale: 1 },
      // It resizes the page for a moment, so only when there is no other way.
      captureBeyondViewport: clip !== undefined && !contains(viewport, clip),
    }),
  );
  const shown = clip ?? (op.options.device ? await visualViewport(op) : viewport);
  return {
    image: Buffer.from(data, 'base64'),
    area: { ...shown, x: shown.x - viewport.x, y: shown.y - viewport.y },
  };
}

/** A phone shows only a part of a page that is too wide for it. */
async function visualViewport(op: Operation): Promise<Box> {
  const { cssVisualViewport } = await op.race(op.page.session.send('Page.getLayoutMetrics'));
  const { pageX, pageY, clientWidth, clientHeight } = cssVisualViewport;
  return { x: pageX, y: pageY, width: clientWidth, height: clientHeight };
}

async function measure(op: Operation, { frames, query }: Path): Promise<Box> {
  const { value, at } = await askDocument(op, frames, (world, wait) =>
    callAgent(op, world, 'measure', wait, query),
  );
  // Scrolling reaches a parent in another process a moment later.
  for (const parent of at.parents) await callAgent(op, parent.world, 'nextFrames');
  return boundsInTab(op, at, value);
}

/** Where a box of a frame's viewport is in the tab's. */
export async function boundsInTab(op: Operation, at: Located, box: Box): Promise<Box> {
  let corners: Point[] = [box.x, box.x + box.width].flatMap((x) =>
    [box.y, box.y + box.height].map((y) => ({ x, y })),
  );
  for (const { world, query } of at.parents) {
    const mapCorner = async (corner: Point): Promise<Point> => {
      const outcome = await callAgent(op, world, 'throughFrame', 0, query, corner, false);
      if (outcome.status !== 'done') throw new Error(outcome.reason);
      return outcome.value;
    };
    corners = await Promise.all(corners.map(mapCorner));
  }
  const x = Math.min(...corners.map((corner) => corner.x));
  const y = Math.min(...corners.map((corner) => corner.y));
  const width = Math.max(...corners.map((corner) => corner.x)) - x;
  const height = Math.max(...corners.map((corner) => corner.y)) - y;
  return { x, y, width, height };
}

function wholePixels({ x, y, width, height }: Box): Box {
  const size = (length: number): number => Math.max(1, Math.round(length));
  return { x: Math.round(x), y: Math.round(y), width: size(width), height: size(height) };
}

function contains(outer: Box, inner: Box): boolean {
  return (
    inner.x >= outer.x - 1 &&
    inner.y >= outer.y - 1 &&
    inner.x + inner.width <= outer.x + outer.width + 1 &&
    inner.y + inner.height <= outer.y + outer.height + 1
  );
}
