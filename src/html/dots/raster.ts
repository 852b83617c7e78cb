// The picture of a layout as dots. Text and lines are cut sharply, and only pictures may be dithered.
import { Bitmap } from '../../image/bitmap.js';
import { dither } from '../../image/dither.js';
import { type Gray, writeGray } from '../../image/gray.js';
import { clear, inkBox } from '../../image/ink.js';
import { restoreThinStrokes } from '../../image/thin-strokes.js';
import { checkLimit } from '../../receipt/limits.js';
import { type Context, createContext } from '../../support/canvas.js';
import type { Work } from '../../support/slices.js';
import type { View } from '../fit/view.js';
import type { Page } from '../page/page.js';
import { type Box, heightOf, widthOf } from '../page/tree.js';
import { redrawLayoutSymbols } from './symbols.js';

/**
 * A canvas cannot be as long as a receipt, so the layout is drawn in strips. For each strip the browser goes over the
 * whole layout, so they are as tall as every browser allows for a canvas of any paper's width.
 */
const STRIP_ROWS = 16_384;
/** A strip is read back in parts of this many rows. Larger parts each need new memory, which is slower than the copying. */
const PART_ROWS = 64;
/** Above the middle, so that the thin strokes of small text stay whole. */
const INK_BELOW = 152;

/** A box of the layout in whole dots of its picture. */
export function toDots(box: Box, view: View, image: { width: number; height: number }): Box {
  const { left, top, scale } = view;
  return {
    left: Math.max(0, Math.floor((box.left - left) * scale)),
    right: Math.min(image.width, Math.ceil((box.right - left) * scale)),
    top: Math.max(0, Math.floor((box.top - top) * scale)),
    bottom: Math.min(image.height, Math.ceil((box.bottom - top) * scale)),
  };
}

function drawStrip(context: Context, image: HTMLImageElement, top: number): void {
  const [width, height] = [image.width, Math.min(STRIP_ROWS, image.height - top)];
  context.fillStyle = '#fff';
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, top, width, height, 0, 0, width, height);
}

/** Sets the dots of dark pixels in `ink`, and those of yellow ones, which mark pale lines, in `faint`. */
function threshold(rgba: Uint8ClampedArray, top: number, ink: Bitmap, faint: Bitmap): void {
  const words = new Int32Array(rgba.buffer);
  const { width, stride } = ink;
  for (let at = 0, row = top * stride; at < words.length; row += stride)
    for (let x = 0; x < width; x++, at++) {
      const word = words[at];
      if (word === -1) continue;
      if (((word >> 8) & 255) < INK_BELOW) ink.data[row + (x >> 3)] |= 128 >> (x & 7);
      else if ((word & 255) - ((word >> 16) & 255) > 96) faint.data[row + (x >> 3)] |= 128 >> (x & 7);
    }
}

/**
 * A pale line becomes every other dot along its upper or left edge. What lies outside all other ink is left out: that
 * is the outline of a card on screen, and the paper has edges of its own.
 */
function addFaintLines(ink: Bitmap, faint: Bitmap): void {
  const solid = inkBox(ink);
  const box = widthOf(solid) > 0 ? solid : inkBox(faint);
  for (let y = box.top; y < box.bottom; y++) {
    const [start, end] = faint.inkedBytes(y);
    for (let x = Math.max(box.left, start * 8); x < Math.min(box.right, end * 8); x++) {
      if ((x + y) & 1 || !faint.get(x, y)) continue;
      if (y === 0 || x === 0 || !faint.get(x, y - 1) || !faint.get(x - 1, y)) ink.set(x, y);
    }
  }
}

function copyGray(rgba: Uint8ClampedArray, part: Box, region: Box, gray: Gray): void {
  for (let y = Math.max(part.top, region.top); y < Math.min(part.bottom, region.bottom); y++) {
    const start = ((y - part.top) * part.right + region.left) * 4;
    writeGray(rgba.subarray(start, start + gray.width * 4), gray.data, (y - region.top) * gray.width);
  }
}

/** `regions` are the pictures in it, in dots. With `onlyRegions`, the rest is not drawn. */
export function* rasterize(image: HTMLImageElement, regions: Box[], page: Page, onlyRegions = false): Work<Bitmap> {
  const { width, height } = image;
  const [ink, faint] = [new Bitmap(width, height), new Bitmap(width, onlyRegions ? 0 : height)];
  const grays = regions.map((region) => {
    const size = { width: widthOf(region), height: heightOf(region) };
    checkLimit('pixels', size.width * size.height, 'A picture');
    return { ...size, data: new Uint8Array(size.width * size.height) };
  });
  const context = createContext(undefined, width, Math.min(height, STRIP_ROWS));
  let drawnTop: number | undefined;
  for (let top = 0; top < height; top += PART_ROWS) {
    const part = { left: 0, right: width, top, bottom: Math.min(height, top + PART_ROWS) };
    if (onlyRegions && !regions.some((region) => region.top < part.bottom && region.bottom > top)) continue;
    const stripTop = top - (top % STRIP_ROWS);
    if (stripTop !== drawnTop) drawStrip(context, image, (drawnTop = stripTop));
    const rgba = context.getImageData(0, top - stripTop, width, heightOf(part)).data;
    if (!onlyRegions) threshold(rgba, top, ink, faint);
    regions.forEach((region, i) => copyGray(rgba, part, region, grays[i]));
    // This frees the part's memory for the next part at once. Older browsers leave that to the garbage collector.
    (rgba.buffer as { transfer?(length: number): unknown }).transfer?.(0);
    yield;
  }
  for (const [i, { left, top }] of regions.entries()) {
    for (const layer of [ink, faint]) clear(layer, left, top, grays[i].width, grays[i].height);
    const dots = yield* dither(grays[i]);
    yield* restoreThinStrokes(grays[i], dots);
    ink.draw(dots, left, top);
  }
  yield* redrawLayoutSymbols(ink, { image, regions, grays, onlyRegions }, page);
  if (!onlyRegions) addFaintLines(ink, faint);
  return ink;
}
