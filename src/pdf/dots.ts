// Turns the grey pixels of a page into dots. Text and lines are cut sharply, and only pictures may be dithered.
import { Bitmap } from '../image/bitmap.js';
import { type Box, heightOf, widthOf } from '../image/box.js';
import { dither } from '../image/dither.js';
import type { Gray } from '../image/gray.js';
import { clear } from '../image/ink.js';
import { restoreThinStrokes } from '../image/thin-strokes.js';
import type { Work } from '../support/slices.js';

/** The threshold lies this far from the ink to its background. Above one half, thin strokes of small text stay whole. */
const THRESHOLD = 0.6;
/** In dots. Pale strokes up to twice this wide print solid, and broader pale shapes print as outlines. */
const RADIUS = 2;
/** A difference of fewer grey levels is no edge. A line or a panel of #eee is left out, and one of #e0e0e0 is not. */
const MIN_CONTRAST = 24;

/**
 * Bernsen's local threshold: a pixel is compared with the darkest and the lightest around it. So pale text prints, and
 * so does text on any background, where a fixed threshold would lose either.
 */
function* threshold({ width, height, data }: Gray): Work<Bitmap> {
  const dots = new Bitmap(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const light = data[y * width + x];
      if (light === 255) continue;
      let [darkest, lightest] = [light, light];
      for (let row = Math.max(0, y - RADIUS); light > 0 && row <= Math.min(height - 1, y + RADIUS); row++)
        for (let column = Math.max(0, x - RADIUS); column <= Math.min(width - 1, x + RADIUS); column++) {
          darkest = Math.min(darkest, data[row * width + column]);
          lightest = Math.max(lightest, data[row * width + column]);
        }
      const hasEdge = lightest - darkest >= MIN_CONTRAST;
      if (light < (hasEdge ? darkest + THRESHOLD * (lightest - darkest) : THRESHOLD * 255)) dots.set(x, y);
    }
    yield;
  }
  return dots;
}

function crop({ width, data }: Gray, box: Box): Gray {
  const part = { width: widthOf(box), height: heightOf(box), data: new Uint8Array(widthOf(box) * heightOf(box)) };
  for (let y = box.top; y < box.bottom; y++)
    part.data.set(data.subarray(y * width + box.left, y * width + box.right), (y - box.top) * part.width);
  return part;
}

/** `pictures` are in whole dots, and lie inside the page. */
export function* toDots(gray: Gray, pictures: Box[]): Work<Bitmap> {
  const dots = yield* threshold(gray);
  for (const box of pictures) {
    const part = crop(gray, box);
    const dithered = yield* dither(part);
    yield* restoreThinStrokes(part, dithered);
    clear(dots, box.left, box.top, part.width, part.height);
    dots.draw(dithered, box.left, box.top);
  }
  return dots;
}
