import type { PaperEvent, Roll } from '../engine/roll.js';
import type { CanvasModule } from '../support/canvas.js';
import { checked, integer } from '../support/checks.js';
import { TextRasterizer } from '../text/raster/rasterizer.js';
import { paint, type PaperImage } from './paint.js';

/** A picture takes four bytes for each dot, so it is limited to this many rows, which is about 8 metres. */
const MAX_IMAGE_ROWS = 65_536;

/** What came out of a virtual printer. */
export interface Paper {
  /** What the printer's own fonts printed, line by line. Text that was sent as dots is only in the picture. */
  readonly text: string;
  /** The picture, made on first use. It holds the first 65,536 rows; `slice` gives any others. */
  readonly image: PaperImage;
  /** The width of the print area, in dots. */
  readonly width: number;
  /** The length of the paper, in dots. */
  readonly length: number;
  /** Cuts, drawer pulses and the like, in order. */
  readonly events: PaperEvent[];
  /**
   * Gives a picture of `height` rows, from the row `top` down.
   *
   * @throws `invalid-argument` unless `height` is from 1 to 65,536.
   * @example
   * ```ts
   * const { width, height, data } = virtual.paper.slice(0, 200);
   * ```
   */
  slice(top: number, height: number): PaperImage;
}

/** `more` is merged in here because spreading the result later would paint the picture. */
export function paperOf<More extends object>(
  roll: Roll,
  width: number,
  canvas: CanvasModule | undefined,
  more: More,
): Paper & More {
  const marks = [...roll.marks];
  const { length } = roll;
  const rasterizer = new TextRasterizer({ canvas });
  let image: PaperImage | undefined;
  const slice = (top: number, height: number): PaperImage =>
    paint(marks, width, top, checked(integer(1, MAX_IMAGE_ROWS), height, 'height', 'invalid-argument'), rasterizer);
  const paper = {
    text: roll.lines.join('\n').trimEnd(),
    width,
    length,
    events: [...roll.events],
    get image(): PaperImage {
      return (image ??= slice(0, Math.max(1, Math.min(length, MAX_IMAGE_ROWS))));
    },
    slice,
  };
  // Not enumerable, so that the rest can be cloned or sent to another thread.
  return Object.assign(Object.defineProperty(paper, 'slice', { enumerable: false }), more);
}
