// Puts the barcodes of a page on whole dots, and finds a new place on a roll for one that has become too fine.
import { Bitmap } from '../image/bitmap.js';
import { type Box, heightOf, widthOf } from '../image/box.js';
import type { Gray } from '../image/gray.js';
import { clear, inkBox } from '../image/ink.js';
import { rotate } from '../image/rotate.js';
import { toSearchPicture } from '../image/symbols/find.js';
import { findSymbolRows } from '../image/symbols/hints.js';
import {
  drawModules,
  MIN_MODULE,
  type PrintedSymbol,
  redrawSymbols,
  searchScale,
  sizeAt,
} from '../image/symbols/redraw.js';
import { runInSlices } from '../support/slices.js';
import type { PdfPage, View } from './renderer/page.js';

/** In dots. Each section has the whole page drawn again, so symbols within this distance share one. */
const SECTION_ROWS = 600;
/** Pixels to a dot of the page's true size. A bar of 0.19 mm, the finest in use, then has three pixels. */
const MIN_TRUE_SCALE = 2;
/** In dots. A symbol that is moved gets this much blank paper above and below, and bars that are at least this long. */
const [MOVED_MARGIN, MOVED_BAR_LENGTH] = [24, 64];

/** The first blank row from `y` on, or the end. No symbol has a blank row, so none is cut there. */
function blankRowFrom(dots: Bitmap, from: number): number {
  let y = Math.min(from, dots.height);
  while (y < dots.height && dots.inkedBytes(y)[1] > 0) y++;
  return y;
}

/** The sections between blank rows that hold any of `rows`. One more dot all round takes in edges too pale to print. */
function sectionsAround(dots: Bitmap, rows: number[]): Box[] {
  const { left, right } = inkBox(dots);
  const sections: Box[] = [];
  for (const row of rows.toSorted((a, b) => a - b)) {
    const last = sections.at(-1);
    if (last && row < Math.max(last.bottom, last.top + SECTION_ROWS)) {
      last.bottom = Math.max(last.bottom, blankRowFrom(dots, row) + 1);
      continue;
    }
    let top = row;
    while (top > 0 && dots.inkedBytes(top - 1)[1] > 0) top--;
    sections.push({ left: left - 1, right: right + 1, top: top - 1, bottom: blankRowFrom(dots, row) + 1 });
  }
  return sections;
}

/** A part of a page as it was drawn for the paper. */
export interface DrawnPage {
  page: PdfPage;
  view: View;
  /** The part of the view that `gray` and `dots` show. */
  window: Box;
  /** The page's size in the view, as a share of its true size. */
  zoom: number;
  gray: Gray;
  dots: Bitmap;
}

export async function redrawPageSymbols({ page, view, window, zoom, gray, dots }: DrawnPage): Promise<PrintedSymbol[]> {
  const symbols: PrintedSymbol[] = [];
  for (const region of sectionsAround(dots, await runInSlices(findSymbolRows(gray)))) {
    const scale = searchScale(widthOf(region) * heightOf(region), MIN_TRUE_SCALE / zoom);
    if (!scale) continue;
    const enlarged = await page.draw(
      { ...view, scale: view.scale * scale },
      {
        left: (window.left + region.left) * scale,
        right: (window.left + region.right) * scale,
        top: (window.top + region.top) * scale,
        bottom: (window.top + region.bottom) * scale,
      },
    );
    const picture = await runInSlices(toSearchPicture(enlarged));
    symbols.push(...(await runInSlices(redrawSymbols(dots, { picture, region }))));
  }
  return symbols;
}

/** A symbol with modules of two dots on rows of its own, turned if only that fits. */
function stripOf(symbol: PrintedSymbol, modules: Bitmap, paperWidth: number): Bitmap | undefined {
  const [width, height] = sizeAt(symbol, modules, MIN_MODULE);
  // The rows of a PDF417 must be three modules high.
  const atLeast = (rows: number): number => Math.max(MOVED_BAR_LENGTH, 3 * MIN_MODULE * rows);
  let drawn = new Bitmap(
    symbol.axes === 'y' ? Math.max(width, atLeast(modules.width)) : width,
    symbol.axes === 'x' ? Math.max(height, atLeast(modules.height)) : height,
  );
  drawModules(drawn, modules, { left: 0, top: 0, right: drawn.width, bottom: drawn.height });
  if (drawn.width > paperWidth) drawn = rotate(drawn, 1);
  if (drawn.width > paperWidth) return undefined;
  return drawn.crop((drawn.width - paperWidth) >> 1, -MOVED_MARGIN, paperWidth, drawn.height + 2 * MOVED_MARGIN);
}

/**
 * Erases each symbol that is too fine, and inserts it larger at the next blank row. Returns the page in parts from top
 * to bottom, and the symbols that were moved.
 */
export function moveFineSymbols(dots: Bitmap, symbols: PrintedSymbol[]): { parts: Bitmap[]; moved: PrintedSymbol[] } {
  const strips = new Map<PrintedSymbol, Bitmap>();
  for (const symbol of symbols.toSorted((a, b) => a.box.bottom - b.box.bottom)) {
    const { neededWidth, modules, box } = symbol;
    const strip = neededWidth && modules && stripOf(symbol, modules, dots.width);
    if (!strip) continue;
    clear(dots, box.left, box.top, widthOf(box), heightOf(box));
    strips.set(symbol, strip);
  }
  const parts: Bitmap[] = [];
  let top = 0;
  for (const [{ box }, strip] of strips) {
    const bottom = Math.max(top, blankRowFrom(dots, box.top));
    parts.push(dots.crop(0, top, dots.width, bottom - top), strip);
    // The blank rows that the symbol has left are not needed any more.
    for (top = bottom; top < box.bottom && dots.inkedBytes(top)[1] === 0;) top++;
  }
  return { parts: [...parts, dots.crop(0, top, dots.width, dots.height - top)], moved: [...strips.keys()] };
}
