import type { PNG } from 'pngjs';
import type { Box } from '../injected/protocol';

const MASK_COLOUR = [255, 0, 255, 255];

export interface Tolerance {
  threshold?: number;
  maxDiffRatio?: number;
}

export interface Comparison {
  /** Undefined for a match. */
  problem?: string;
  /** Whether the baseline is a picture at all. */
  isReadable: boolean;
  difference?: Buffer;
}

function codec(): typeof PNG {
  return (require('pngjs') as typeof import('pngjs')).PNG;
}

export async function compareImages(
  baseline: Buffer,
  picture: Buffer,
  { threshold = 0.1, maxDiffRatio = 0 }: Tolerance,
): Promise<Comparison> {
  if (baseline.equals(picture)) return { isReadable: true };
  const Png = codec();
  let expected: PNG;
  try {
    expected = Png.sync.read(baseline);
  } catch {
    const isPointer = baseline.subarray(0, 30).includes('git-lfs');
    return {
      isReadable: false,
      problem: isPointer
        ? 'the baseline is a Git LFS pointer. Run: git lfs pull'
        : 'the baseline is damaged: it is not a PNG.',
    };
  }
  const actual = Png.sync.read(picture);
  const { width, height } = expected;
  if (width !== actual.width || height !== actual.height) {
    return {
      isReadable: true,
      problem: `the picture is ${actual.width}×${actual.height}, but the baseline is ${width}×${height}.`,
    };
  }
  const { default: pixelmatch } = await import('pixelmatch');
  const difference = new Png({ width, height });
  const count = pixelmatch(expected.data, actual.data, difference.data, width, height, {
    threshold,
  });
  const ratio = count / (width * height);
  if (ratio <= maxDiffRatio) return { isReadable: true };
  const problem = `${count} pixels differ, a ratio of ${ratio.toPrecision(2)}. At most ${maxDiffRatio} is allowed.`;
  return { isReadable: true, problem, difference: Png.sync.write(difference) };
}

/** `area` is what the picture shows. It and the boxes are in CSS pixels of the tab's viewport. */
export function paintOver(picture: Buffer, area: Box, boxes: Box[]): Buffer {
  const image = codec().sync.read(picture);
  const scale = image.width / area.width;
  const colour = Buffer.from(MASK_COLOUR);
  for (const box of boxes) {
    const left = Math.max(0, Math.floor((box.x - area.x) * scale));
    const right = Math.min(image.width, Math.ceil((box.x + box.width - area.x) * scale));
    const top = Math.max(0, Math.floor((box.y - area.y) * scale));
    const bottom = Math.min(image.height, Math.ceil((box.y + box.height - area.y) * scale));
    for (let row = top; row < bottom && left < right; row++) {
      image.data.fill(colour, (row * image.width + left) * 4, (row * image.width + right) * 4);
    }
  }
  return codec().sync.write(image);
}
