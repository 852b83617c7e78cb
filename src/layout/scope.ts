import type { Bitmap } from '../image/bitmap.js';
import type { Picture } from '../image/load.js';
import type { Profile } from '../profiles/types.js';
import type { Align, Block, ImageBlock, Length } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import type { Warnings } from '../support/warnings.js';
import type { Repertoire } from '../text/encoding/repertoire.js';
import type { TextRasterizer } from '../text/raster/rasterizer.js';
import { type CellStyle, FONT_A } from '../text/style.js';
import type { Typesetter } from '../text/typesetter.js';
import { Flow } from './flow.js';
import type { Placed, Station } from './items.js';

/** What one model can do itself, as its language reads the profile. */
export interface Abilities {
  hasStyle(style: CellStyle): boolean;
  /** Whether it takes user-defined characters in this font. */
  definesGlyphs?(font: CellStyle['font']): boolean;
  /** Whether it takes dots between the characters of a line. */
  printsInlineDots?: boolean;
  upsideDown: boolean;
  red: boolean;
  journal: boolean;
  pageMode: boolean;
  printsLogos: boolean;
  storesLogos: boolean;
  drawer: boolean;
  buzzer: boolean;
  blackMark: boolean;
  presenter: boolean;
  density: boolean;
  speed: boolean;
}

export interface StoredLogo {
  name: string;
  /** Its number in the printer's flash, or 0 if it is not stored there. */
  number: number;
  bitmap: Bitmap;
}

/** What a block's layout needs to know of the printer, the receipt and the blocks around it. */
export interface Scope {
  profile: Profile;
  abilities: Abilities;
  warnings: Warnings;
  repertoire: Repertoire;
  typesetter: Typesetter;
  pictures: Map<ImageBlock, Picture>;
  logos: readonly StoredLogo[];
  rasterizer(): TextRasterizer;
  measure(blocks: readonly Block[], scope: Scope): Work<MeasuredBlock>;
  /** Whether other content may stand beside this, as in a table or on a page. */
  boxed: boolean;
  station: Station['station'];
  /** Dots in all areas of pages so far. Areas may overlap, so the paper's length does not bound the work on them. */
  areas: { dots: number };
}

/** A block whose widths are known, in dots, and which can then be placed. */
export interface MeasuredBlock {
  /** In less room than this, the block does not fit at all. */
  least: number;
  /** In less room than this, its words break. */
  min: number;
  /** In this much room, nothing wraps. */
  max: number;
  /** Its widest word, where that is less than `min` because `min` also counts a picture, which can shrink. */
  word?: number;
  /** Write this as an arrow that calls a shared generator. A new generator function for each block runs slowly. */
  place(x: number, width: number, flow: Flow): Work<unknown> | void;
}

export function* place(box: MeasuredBlock, x: number, width: number, flow = new Flow()): Work<Placed[]> {
  const work = box.place(x, width, flow);
  if (work) yield* work;
  return flow.items;
}

export function toDots(length: Length, room: number, { dpi }: Profile): number {
  if (typeof length === 'number') return length;
  const unit = length.endsWith('%') ? room / 100 : length.endsWith('ch') ? FONT_A.width : dpi / 25.4;
  return Math.round(parseFloat(length) * unit);
}

export function alignedAt(align: Align | undefined, x: number, room: number, width: number): number {
  return align === 'center' ? x + ((room - width) >> 1) : align === 'right' ? x + room - width : x;
}

export function warnUnsupported({ warnings, profile }: Scope, feature: string, consequence: string): void {
  warnings.add('unsupported', `The profile "${profile.id}" has no ${feature}, so ${consequence}.`);
}
