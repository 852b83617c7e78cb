import type { Bitmap } from '../bitmap.js';
import type { Box } from '../box.js';

/** A barcode that was recognised by its shape. Its value is never decoded. */
export interface FoundSymbol {
  box: Box;
  /** The axes along which it has modules. A linear symbol and a PDF417 have one, and any height will do for them. */
  axes: 'x' | 'y' | 'xy';
  /** One dot for each module. It is missing if the bars are too uneven to be counted in modules. */
  modules?: Bitmap;
  /** The width of one module, or of the narrowest bars, in the units of `box`. */
  pitch: number;
}

/** A run of black dots in a row, from `start` up to but not including `end`. */
export interface Bar {
  start: number;
  end: number;
}
