import type { Bitmap } from '../image/bitmap.js';
import type { Picture } from '../image/load.js';
import type { Profile } from '../profiles/types.js';
import type { Align, Block, ImageBlock, Length } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import type { Warnings } from '../support/warnings.js';
import type { TextRasterizer } from '../text/raster/rasterizer.js';
import { type CellStyle, FONT_A } from '../text/style.js';
import type { Typesetter } from '../text/typesetter.js';
import { Flow } from './flow.js';
import type { Placed, Station } from './items.js';

/** What one model can do itself, as its language reads the profile. */
export interface Abilities {
  hasStyle(style: CellStyle): boolean;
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
  /** 0 if it is not in the flash. */
  number: number;
  bitmap: Bitmap;
}

/** All that the layout of a block can draw on. */
export interface Scope {
  profile: Profile;
  abilities: Abilities;
  warnings: Warnings;
  typesetter: Typesetter;
  pictures: Map<ImageBlock, Picture>;
  logos: readonly StoredLogo[];
  pen(): TextRasterizer;
  measure(blocks: readonly Block[], scope: Scope): Work<MeasuredBlock>;
  /** Whether other content may stand beside this, as in a table or on a page. */
  boxed: boolean;
  station: Station['station'];
  /** Dots in all areas of pages so far. Areas may overlap, so the paper's length does not bound the work on them. */
  areas: { dots: number };
}

/** A measured block: the width below which it fails, that below which words break, and that which it would like. */
export interface MeasuredBlock {
  least: number;
  min: number;
  max: number;
  /** Its widest word, where that is less than `min`: a picture would like room too, but can do without. */
  word?: number;
  /** Best an arrow that calls a generator: a generator function that is made for each block is slow to run. */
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
