import type { Bitmap } from '../../image/bitmap.js';
import type { Work } from '../../support/slices.js';
import { type CellStyle, FONT_A, type Run } from '../../text/style.js';
import type { Band } from '../bands.js';
import { inlineColumns, needleColumns, needleStripes, spacesFor, STRIPE_DELAY } from '../impact.js';
import { StarLineEncoder } from './line-encoder.js';
import { commands as c } from './table.js';

const SIXTH_OF_AN_INCH = 24;

/**
 * For the SP700. Its commands are spelt as Line Mode's, but `ESC P` and `ESC M` choose fonts, `ESC 4` is red, `ESC L`
 * takes half dots and `ESC I` feeds 1/144 inch.
 */
export class StarImpactEncoder extends StarLineEncoder {
  protected override setStyle(style: CellStyle): void {
    this.toggle(style.font === 'a', c.pitch15, c.pitch12);
    this.set(c.width, style.scaleX - 1);
    this.set(c.height, style.scaleY - 1);
    this.toggle(style.bold, c.boldOn, c.boldOff);
    this.set(c.underline, style.underline);
    this.set(c.upperline, style.upperline);
    this.set(c.characterSpacing, style.spacing);
    this.#setRed(style.red);
  }

  #setRed(red: boolean): void {
    if (this.profile.twoColor) this.toggle(red, c.invertOn, c.invertOff);
  }

  /** The manual gives no unit for `ESC GS A`, so gaps are filled. */
  protected override skip(from: number, to: Run): number {
    const gap = to.x - from;
    if (gap < 0) return from;
    if (gap < FONT_A.width) this.out.command(c.mediumImage, { data: new Uint8Array(gap) });
    else
      for (const { style, count } of spacesFor(gap, to.style)) {
        this.useStyle(style);
        this.out.bytes(new Uint8Array(count).fill(0x20));
      }
    return to.x;
  }

  protected override inlineDots(dots: Bitmap): void {
    this.out.command(c.mediumImage, { data: inlineColumns(dots) });
  }

  protected override lineFeed(): void {
    if (this.profile.lineSpacing === SIXTH_OF_AN_INCH) this.out.command(c.lineFeed);
    else this.feedOnce(this.profile.lineSpacing);
  }

  protected override bandsOf(bitmap: Bitmap): Work<Band[]> {
    return needleStripes(bitmap);
  }

  protected override placeBand(): void {
    this.alignLeft();
    this.forgetStyle();
    this.#setRed(false);
  }

  protected override band(bitmap: Bitmap, band: Band): number {
    // Its dots cannot spell ESC ACK SOH, whose first two bytes would have one needle strike twice in a row.
    this.out.command(c.mediumImage, { data: needleColumns(bitmap, band) });
    this.feedOnce(band.height);
    this.out.boundary(STRIPE_DELAY);
    return 0;
  }
}
