// A quick look at a picture at its printed size. It spares logos, photos and text the search in a larger copy.
import type { Work } from '../../support/slices.js';
import type { Bitmap } from '../bitmap.js';
import { type Box, heightOf, widthOf } from '../box.js';
import type { Gray } from '../gray.js';
import { MIN_SYMBOL_SIZE, toSearchPicture } from './find.js';
import { barsOf, transpose } from './grid.js';
import { inkIslands } from './matrix.js';

/** The start pattern of a PDF417 and the bar after it are the fewest. Letters seldom have five stems in a row. */
const MIN_BARS = 5;
/** In grey levels. Bars that are finer than a dot blur into greys, but still differ by this much. */
const MIN_CONTRAST = 56;
/** In grey levels. Along a bar, only the noise of compression changes the grey. */
const MAX_NOISE = 28;
/** In dots. Strokes that are further apart are the lines of a table. */
const MAX_SPACE = 24;
/** A line through the smallest Data Matrix meets 2.7 bars on average. In a letter, rows or columns meet fewer. */
const MIN_BARS_IN_LINE = 2.1;
/** In a matrix, each ninth has ink and paper within these shares. A shape in a photo has blank or solid parts. */
const [MIN_INK, MAX_INK] = [0.1, 0.92];
/** A logo may cover the middle of a QR code, and a ninth of a small Data Matrix may be plain by chance. */
const MAX_PLAIN_NINTHS = 1;
/**
 * In dots. A larger matrix has modules of three dots or more, which scan as they are. A square one has up to 177
 * modules across, and an oblong one up to 64.
 */
const [LARGEST_SQUARE, LARGEST_OBLONG] = [3 * 177, 3 * 64];
/** A box whose sides differ by less than this factor counts as square. */
const SQUARE_ASPECT = 1.25;
/** Lines this far apart are compared. A bar of the smallest size always crosses three of them. */
const STEP = MIN_SYMBOL_SIZE / 3;

/** The places along a line where several bars cross it, and cross the lines a step before and after it too. */
function* barsOnLine(
  data: Uint8Array,
  start: number,
  length: number,
  along: number,
  across: number,
): Generator<number> {
  let [bars, lastBarEnd, extreme, isInBar] = [0, 0, 255, false];
  for (let i = 0, at = start; i < length; i++, at += along) {
    const light = data[at];
    if (Math.abs(light - data[at - across]) > MAX_NOISE || Math.abs(light - data[at + across]) > MAX_NOISE) bars = 0;
    extreme = isInBar ? Math.min(extreme, light) : Math.max(extreme, light);
    if (Math.abs(light - extreme) < MIN_CONTRAST) continue;
    [isInBar, extreme] = [!isInBar, light];
    if (!isInBar) lastBarEnd = i;
    else bars = i - lastBarEnd > MAX_SPACE ? 1 : bars + 1;
    if (isInBar && bars === MIN_BARS) yield i;
  }
}

function hasBusyRows(bitmap: Bitmap): boolean {
  let bars = 0;
  for (let y = 0; y < bitmap.height; y++) bars += barsOf(bitmap, y).length;
  return bars >= MIN_BARS_IN_LINE * bitmap.height;
}

/** Tries about 16×16 dots of the box, which is enough to tell a share. */
function inkShare(picture: Bitmap, box: Box): number {
  const [stepX, stepY] = [widthOf(box), heightOf(box)].map((side) => Math.ceil(side / 16));
  let [inked, all] = [0, 0];
  for (let y = box.top; y < box.bottom; y += stepY)
    for (let x = box.left; x < box.right; x += stepX, all++) if (picture.get(x, y)) inked++;
  return inked / all;
}

function isEvenlyInked(picture: Bitmap, box: Box): boolean {
  const xs = [0, 1, 2, 3].map((i) => box.left + Math.round((i * widthOf(box)) / 3));
  const ys = [0, 1, 2, 3].map((i) => box.top + Math.round((i * heightOf(box)) / 3));
  const shares = [0, 1, 2].flatMap((row) =>
    [0, 1, 2].map((i) => inkShare(picture, { left: xs[i], right: xs[i + 1], top: ys[row], bottom: ys[row + 1] })),
  );
  return shares.filter((share) => share < MIN_INK || share > MAX_INK).length <= MAX_PLAIN_NINTHS;
}

/** Most photos are one large island, with no paper beside it. */
function isLikePhoto(picture: Bitmap, box: Box): boolean {
  const [shorter, longer] = [widthOf(box), heightOf(box)].sort((a, b) => a - b);
  const largest = longer < SQUARE_ASPECT * shorter ? LARGEST_SQUARE : LARGEST_OBLONG;
  return widthOf(box) === picture.width && shorter > largest;
}

function mayBeMatrix(picture: Bitmap, box: Box): boolean {
  if (isLikePhoto(picture, box) || !isEvenlyInked(picture, box)) return false;
  const island = picture.crop(box.left, box.top, widthOf(box), heightOf(box));
  return hasBusyRows(island) && hasBusyRows(transpose(island));
}

/** The rows in which a symbol may lie, in no order. Each symbol has at least one of them. */
export function* findSymbolRows(gray: Gray): Work<number[]> {
  const { width, height, data } = gray;
  const rows: number[] = [];
  for (let y = STEP; y + STEP < height; y += STEP)
    if (!barsOnLine(data, y * width, width, 1, STEP * width).next().done) rows.push(y);
  yield;
  for (let x = STEP; x + STEP < width; x += STEP) rows.push(...barsOnLine(data, x, height, width, STEP));

  const picture = yield* toSearchPicture(gray);
  for (const box of inkIslands(picture, MIN_SYMBOL_SIZE)) {
    if (box && mayBeMatrix(picture, box)) rows.push(box.top);
    yield;
  }
  return rows;
}
