// What layout makes and a language encodes: things to print, from top to bottom, placed in dots.
import type { SymbolContent } from '../barcode/content.js';
import type { Bitmap } from '../image/bitmap.js';
import type { BuzzerBlock, CutBlock, DrawerBlock, PresenterBlock, RawBlock, Symbology } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import type { Run } from '../text/style.js';

/** One line of text. Its runs share a baseline, and are ordered from the left. */
export interface Line {
  type: 'line';
  runs: Run[];
  height: number;
  /** Dots from the top of this line to the top of the next item. */
  advance: number;
  upsideDown: boolean;
}

export interface Dots {
  type: 'dots';
  x: number;
  bitmap: Bitmap;
}

/** A barcode. A language prints it with the printer's own command if there is one, and otherwise prints `bitmap`. */
export interface BarcodeItem extends SymbolContent {
  type: 'barcode';
  x: number;
  bitmap: Bitmap;
  /** Whether it stands in the middle of the paper. */
  centered: boolean;
  symbology: Symbology;
  module: number;
  /** Data columns of a PDF417 symbol. */
  columns: number;
}

/** A logo in the printer's flash. Its bitmap is unknown if another tool stored it. */
export interface LogoItem {
  type: 'logo';
  number: number;
  x: number;
  bitmap: Bitmap | undefined;
  align: 'left' | 'center' | 'right';
}

export interface Feed {
  type: 'feed';
  dots: number;
  /** Whether the feed only pads a group to its least height. A table row or a page area may then drop it. */
  filler?: boolean;
}

export interface PageArea {
  x: number;
  y: number;
  width: number;
  height: number;
  /** Quarter turns clockwise. */
  turns: number;
  items: Item[];
}

export interface Page {
  type: 'page';
  height: number;
  areas: PageArea[];
}

export interface Station {
  type: 'station';
  station: 'receipt' | 'journal' | 'both';
}

export type Action = CutBlock | DrawerBlock | BuzzerBlock | PresenterBlock | RawBlock | Station | { type: 'mark' };

export type Item = Line | Dots | BarcodeItem | LogoItem | Feed | Page | Action;

/** Something that is drawn only once the whole receipt is known to be within the limits. */
export interface DeferredDrawing {
  type: 'deferred';
  /** In dots. The drawing may come out a little taller, where its letters have marks above or below them. */
  height: number;
  draw(): Work<Dots | Page>;
}

export type Placed = Item | DeferredDrawing;

/** Dots of paper that an item takes. */
export function lengthOf(item: Placed): number {
  if (item.type === 'line') return item.advance;
  if (item.type === 'feed') return item.dots;
  if (item.type === 'page' || item.type === 'deferred') return item.height;
  return 'bitmap' in item ? (item.bitmap?.height ?? 0) : 0;
}

export function totalLength(items: readonly Placed[]): number {
  return items.reduce((sum, item) => sum + lengthOf(item), 0);
}

export function isAction(item: Placed): item is Action {
  return !['line', 'dots', 'barcode', 'logo', 'feed', 'page', 'deferred'].includes(item.type);
}

export function isFiller(item: Placed | undefined): item is Feed {
  return item?.type === 'feed' && item.filler === true;
}

export function isNative(line: Line): boolean {
  for (const run of line.runs) if (!run.native) return false;
  return true;
}
