// A scaled barcode has modules of, say, 2.4 dots, which come out as 2 or 3 by chance. It is drawn again on whole dots.
import type { Work } from '../../support/slices.js';
import { Bitmap } from '../bitmap.js';
import { type Box, heightOf, intersection, widthOf } from '../box.js';
import { clear, isBlank } from '../ink.js';
import { despeckle } from './despeckle.js';
import { findSymbols } from './find.js';
import { transposeBox } from './grid.js';
import type { FoundSymbol } from './types.js';

/** Pixels to a dot in the picture in which symbols are looked for. A module of one dot is then still measured well. */
const SEARCH_SCALE = 4;
/** The search takes about a second in a picture of this many pixels. */
const MAX_SEARCH_PIXELS = 24_000_000;

/** The pixels to a dot at which to search an area of so many dots, if possible `wanted` or more. It is 0 if the area is too large to search. */
export function searchScale(area: number, wanted = 0): number {
  const scale = Math.min(Math.max(SEARCH_SCALE, Math.ceil(wanted)), Math.floor(Math.sqrt(MAX_SEARCH_PIXELS / area)));
  return scale > 1 ? scale : 0;
}

/** In dots. A module of one dot is too fine for most scanners. */
export const MIN_MODULE = 2;

/**
 * `robust` is the size of module, in dots, from which half a dot more or less does no harm. A matrix is read at the
 * middles of its modules, and so bears more than bars do. `quiet` is the blank margin, in modules, that a symbol keeps
 * when it grows.
 */
const RULES = { bars: { robust: 4, quiet: 6 }, matrix: { robust: 3, quiet: 2 } };

/** A symbol as it lies on the paper in the end. All sizes are in dots. */
export interface PrintedSymbol extends FoundSymbol {
  /** Set if its modules are too fine to scan reliably. It is the width that would be enough. */
  neededWidth?: number;
}

/** A larger picture of one region of the paper. */
export interface Enlargement {
  picture: Bitmap;
  region: Box;
}

/** The room that a symbol may take when it grows. */
export interface Bounds extends Box {
  maxWidth?: number;
}

/** Draws a symbol's modules so that they fill a box. */
export function drawModules(paper: Bitmap, modules: Bitmap, box: Box): void {
  const lineX = (column: number): number => box.left + Math.round((column * widthOf(box)) / modules.width);
  const lineY = (row: number): number => box.top + Math.round((row * heightOf(box)) / modules.height);
  for (let y = 0; y < modules.height; y++)
    for (let x = 0; x < modules.width; x++)
      if (modules.get(x, y)) paper.fill(lineX(x), lineY(y), lineX(x + 1) - lineX(x), lineY(y + 1) - lineY(y));
}

/** The size of a symbol with modules of `pitch` dots. */
export function sizeAt({ box, axes }: FoundSymbol, modules: Bitmap, pitch: number): [number, number] {
  return [
    axes === 'y' ? Math.round(widthOf(box)) : modules.width * pitch,
    axes === 'x' ? Math.round(heightOf(box)) : modules.height * pitch,
  ];
}

/** The dots that a symbol touches. A dot that is less than a quarter covered has stayed white. */
export function dotsUnder({ left, top, right, bottom }: Box): Box {
  const [down, up] = [(edge: number) => Math.floor(edge + 0.25), (edge: number) => Math.ceil(edge - 0.25)];
  return { left: down(left), top: down(top), right: up(right), bottom: up(bottom) };
}

/** The dots to erase with a symbol. Blurred edges leave dots up to half a module outside it. */
export function haloOf({ box, axes, pitch }: FoundSymbol): Box {
  const [x, y] = [axes === 'y' ? 0 : pitch / 2, axes === 'x' ? 0 : pitch / 2];
  return dotsUnder({ left: box.left - x, right: box.right + x, top: box.top - y, bottom: box.bottom + y });
}

/**
 * Where something of `length` can start along the x axis: as near to the middle of `box` as the ink beside it allows.
 * `isFree` tells whether a column is blank. `edgeMargin` is the quiet zone at the bounds, and `margin` that beside ink.
 */
function startFor(
  box: Box,
  bounds: Box,
  length: number,
  isFree: (x: number) => boolean,
  [margin, edgeMargin]: number[],
): number | undefined {
  const centered = Math.round((box.left + box.right - length) / 2);
  let { left, right } = dotsUnder(box);
  if (length <= right - left) return Math.max(left, Math.min(right - length, centered));
  while (left > bounds.left && isFree(left - 1)) left--;
  while (right < bounds.right && isFree(right)) right++;
  left += left > bounds.left ? margin : edgeMargin;
  right -= right < bounds.right ? margin : edgeMargin;
  return length <= right - left ? Math.max(left, Math.min(right - length, centered)) : undefined;
}

/** A blank place for a symbol with modules of `pitch` dots, on paper from which it has been erased. */
function placeFor(paper: Bitmap, symbol: FoundSymbol, modules: Bitmap, pitch: number, bounds: Bounds): Box | undefined {
  const { box, axes } = symbol;
  const old = dotsUnder(box);
  let [width, height] = sizeAt(symbol, modules, pitch);
  if (axes === 'x') height = heightOf(old);
  if (axes === 'y') width = widthOf(old);
  if (width > (bounds.maxWidth ?? Infinity)) return undefined;
  const quiet = pitch * (modules.width > 1 && modules.height > 1 ? RULES.matrix : RULES.bars).quiet;
  // The outermost dots are not looked at, since the ends of bars may share them with a caption or a rule.
  // The paper's unprinted edges serve as a quiet zone. Above and below the bounds, there may be other content.
  const left = startFor(box, bounds, width, (x) => isBlank(paper, x, old.top + 1, 1, heightOf(old) - 2), [quiet, 0]);
  if (left === undefined) return undefined;
  const isRowFree = (y: number): boolean => isBlank(paper, left + 1, y, width - 2, 1);
  const top = startFor(transposeBox(box), transposeBox(bounds), height, isRowFree, [quiet, quiet]);
  return top === undefined ? undefined : { left, top, right: left + width, bottom: top + height };
}

/** Draws a symbol with the nearest whole size of module for which there is room. */
function redraw(paper: Bitmap, symbol: FoundSymbol, modules: Bitmap, bounds: Bounds): FoundSymbol {
  const old = haloOf(symbol);
  const before = paper.crop(old.left, old.top, widthOf(old), heightOf(old));
  clear(paper, old.left, old.top, widthOf(old), heightOf(old));
  for (let pitch = Math.max(MIN_MODULE, Math.round(symbol.pitch)); pitch > 0; pitch--) {
    const box = placeFor(paper, symbol, modules, pitch, bounds);
    if (!box) continue;
    drawModules(paper, modules, box);
    return { ...symbol, box, pitch };
  }
  paper.draw(before, old.left, old.top);
  return symbol;
}

/** Finds the symbols in a region of the paper, and makes each as fit to scan as the room around it allows. */
export function* redrawSymbols(paper: Bitmap, { picture, region }: Enlargement, room?: Bounds): Work<PrintedSymbol[]> {
  const sheet = { left: 0, top: 0, right: paper.width, bottom: paper.height };
  const bounds = { ...room, ...intersection(sheet, room ?? sheet) };
  const [scaleX, scaleY] = [picture.width / widthOf(region), picture.height / heightOf(region)];
  const isBlack = (x: number, y: number): boolean =>
    picture.get(
      Math.min(picture.width - 1, Math.floor((x - region.left) * scaleX)),
      Math.min(picture.height - 1, Math.floor((y - region.top) * scaleY)),
    );
  const printed: PrintedSymbol[] = [];
  for (const found of yield* findSymbols(picture, Math.min(scaleX, scaleY))) {
    const { axes, modules } = found;
    const box = {
      left: region.left + found.box.left / scaleX,
      right: region.left + found.box.right / scaleX,
      top: region.top + found.box.top / scaleY,
      bottom: region.top + found.box.bottom / scaleY,
    };
    let symbol = { ...found, box, pitch: found.pitch / (axes === 'y' ? scaleY : scaleX) };
    if (modules && symbol.pitch < (axes === 'xy' ? RULES.matrix : RULES.bars).robust)
      symbol = redraw(paper, symbol, modules, bounds);
    else despeckle(paper, symbol, haloOf(symbol), isBlack);
    const length = axes === 'y' ? heightOf(symbol.box) : widthOf(symbol.box);
    const isTooFine = symbol.pitch < MIN_MODULE;
    printed.push({
      ...symbol,
      box: dotsUnder(symbol.box),
      ...(isTooFine && { neededWidth: Math.ceil((length * MIN_MODULE) / symbol.pitch) }),
    });
    yield;
  }
  return printed;
}

/** The warning for a symbol that is too fine. `subject` says where it is. */
export function tooFineMessage(subject: string, neededWidth: number): string {
  return `The barcode in ${subject} is too fine for this paper and may not scan. It needs a width of ${neededWidth} dots, with blank paper around it. Give it more room, shorten its value, or use wider paper.`;
}
