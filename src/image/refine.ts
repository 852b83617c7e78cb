// Mends what scaling and dithering do to a picture: it restores thin strokes, and puts barcodes on whole dots.
import { originOf } from '../receipt/origins.js';
import type { ImageBlock } from '../receipt/types.js';
import { quote } from '../support/errors.js';
import type { Work } from '../support/slices.js';
import type { Warnings } from '../support/warnings.js';
import type { Bitmap } from './bitmap.js';
import { union, widthOf } from './box.js';
import type { Gray } from './gray.js';
import type { Picture } from './load.js';
import { toSearchPicture } from './symbols/find.js';
import { findSymbolRows } from './symbols/hints.js';
import { redrawSymbols, searchScale, tooFineMessage } from './symbols/redraw.js';
import { restoreThinStrokes } from './thin-strokes.js';

export interface RefineOptions {
  picture: Picture;
  /** The picture at its printed size, from which `dots` were made. */
  gray: Gray;
  block: ImageBlock;
  /** The width to which a barcode may widen the picture. */
  room: number;
  warnings?: Warnings;
}

/** Returns the mended dots. They are as high as before, and wider only where a barcode needed the room. */
export function* refine(dots: Bitmap, { picture, gray, block, room, warnings }: RefineOptions): Work<Bitmap> {
  const { width, height } = gray;
  if ((block.dither ?? 'auto') === 'auto' && width < picture.width) yield* restoreThinStrokes(gray, dots);
  const scale = searchScale(width * height);
  if (!scale || !(yield* findSymbolRows(gray)).length) return dots;

  const margin = Math.max(0, room - width);
  const paper = dots.crop(-(margin >> 1), 0, width + margin, height);
  const region = { left: margin >> 1, top: 0, right: (margin >> 1) + width, bottom: height };
  // Smoothing of high quality would blur a module of a single pixel away.
  const quality = width * scale > picture.width ? 'low' : 'high';
  const enlarged = yield* toSearchPicture(yield* picture.toGray(width * scale, height * scale, quality));
  const symbols = yield* redrawSymbols(paper, { picture: enlarged, region });
  const subject = block.src
    ? `the picture ${quote(block.src)}`
    : `the picture of ${picture.width}×${picture.height} pixels`;
  for (const { neededWidth } of symbols)
    if (neededWidth) warnings?.add('unsupported', tooFineMessage(subject, neededWidth), originOf(block));
  const kept = union([region, ...symbols.map(({ box }) => box)]);
  return paper.crop(kept.left, 0, widthOf(kept), height);
}
