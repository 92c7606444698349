import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Box, Point } from '../injected/protocol';
import { askDocument, type Path } from './locate';
import type { Operation } from './operation';
import type { ScreenshotOptions } from './types';
import { callAgent, worldOf } from './world-calls';

/** Of the element at `target`, or else of the page. */
export async function screenshot(
  op: Operation,
  target: Path | undefined,
  options: ScreenshotOptions,
): Promise<Buffer> {
  const { session, mainFrame } = op.page;
  const inViewport = target && (await measure(op, target));
  const viewport = await callAgent(op, await worldOf(op, mainFrame, 'agent'), 'viewport');
  let area: Box | undefined;
  if (inViewport) {
    area = { ...inViewport, x: inViewport.x + viewport.x, y: inViewport.y + viewport.y };
  } else if (options.fullPage) {
    area = (await op.race(session.send('Page.getLayoutMetrics'))).cssContentSize;
  }
  const { data } = await op.race(
    session.send('Page.captureScreenshot', {
      format: /\.jpe?g$/i.test(options.path ?? '') ? 'jpeg' : 'png',
      clip: area && { ...wholePixels(area), scale: 1 },
      // It resizes the page for a moment, so only when there is no other way.
      captureBeyondViewport: area !== undefined && !contains(viewport, area),
    }),
  );
  const image = Buffer.from(data, 'base64');
  if (options.path !== undefined) {
    await mkdir(path.dirname(path.resolve(options.path)), { recursive: true });
    await writeFile(options.path, image);
  }
  return image;
}

/** The element's bounds in the tab's viewport. */
async function measure(op: Operation, { frames, query }: Path): Promise<Box> {
  const { value: box, at } = await askDocument(op, frames, (world, wait) =>
    callAgent(op, world, 'measure', wait, query),
  );
  let corners: Point[] = [box.x, box.x + box.width].flatMap((x) =>
    [box.y, box.y + box.height].map((y) => ({ x, y })),
  );
  for (const parent of at.parents) {
    // Scrolling reaches a parent in another process a moment later.
    await callAgent(op, parent.world, 'nextFrames');
    const mapCorner = async (corner: Point): Promise<Point> => {
      const outcome = await callAgent(
        op,
        parent.world,
        'throughFrame',
        0,
        parent.query,
        corner,
        false,
      );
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
