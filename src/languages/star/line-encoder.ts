import type { Bitmap } from '../../image/bitmap.js';
import type { Action, BarcodeItem, LogoItem, Page } from '../../layout/items.js';
import type { CutBlock, RawBlock } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import { type CellStyle, FONT_A, StyleCache } from '../../text/style.js';
import { type Band, bandData, cheapestBands, STRIPE_ROWS, stripes } from '../bands.js';
import { type EncoderInput, LineEncoder } from '../encoder.js';
import type { BandFormat } from '../reband.js';
import { CUT_DOTS } from '../job-writer.js';
import { segmentRaw } from '../raw.js';
import { type Command, writeCommand } from '../table/command.js';
import { SPEEDS, writeDensity, writePeripheral } from './actions.js';
import { rawRules } from './raw-rules.js';
import { avoidRealTimeCommands } from './real-time.js';
import { symbolCommands } from './symbols.js';
import { commands as c } from './table.js';

/** The printer ignores margins that leave less than 36 mm between them. */
const NARROWEST_AREA = 288;
const ALIGNS = { left: 0, center: 1, right: 2 };
const FOUR_MILLIMETRES = 32;
const FEED_FIRST = 2;

/** How StarPRNT writes a band. */
export const bandFormat: BandFormat = {
  write: (out, { stride, height }, data) => writeCommand(out, c.rasterImage, { stride, height, color: 0, data }),
  findRealTimeCommand(data) {
    const changed = avoidRealTimeCommands(data);
    if (changed === data) return -1;
    // Only the last of the query's three bytes is changed, so the query starts two bytes before the difference.
    return data.findIndex((_, i) => data[i + 2] !== changed[i + 2]);
  },
};

/** Star Line Mode and StarPRNT, which differ here only in their pictures. */
export class StarLineEncoder extends LineEncoder {
  constructor(input: EncoderInput) {
    super(input, (bytes) => segmentRaw(bytes, rawRules, input.profile));
  }

  protected begin(): void {
    const { receipt } = this.input;
    this.out.command(c.initialize);
    this.out.boundary(0, 'resets');
    this.assume(0, c.font, c.size, c.align);
    this.assume(false, c.boldOn, c.invertOn, c.upsideDownOn, c.underline, c.upperline);
    this.#establish();
    if (this.has(c.density)) writeDensity(this.out, receipt);
    if (receipt.speed) this.set(c.speed, SPEEDS[receipt.speed]);
    if (this.profile.twoColor) this.set(c.twoColor, 1);
  }

  /** Sets the modes whose defaults come from memory switches. */
  #establish(): void {
    this.set(c.lineSpacing, 1);
    this.set(c.country, 0);
    this.set(c.characterSpacing, 0);
  }

  protected toggle(on: boolean, onCommand: Command<object>, offCommand: Command<object>): void {
    if (this.changes(onCommand, on) && this.has(onCommand)) this.out.command(on ? onCommand : offCommand);
  }

  protected setStyle(style: CellStyle): void {
    const [width, height] = [style.scaleX - 1, style.scaleY - 1];
    this.set(c.font, style.font === 'b' ? 1 : 0);
    if (this.changes(c.size, width * 8 + height)) this.out.command(c.size, { width, height });
    this.toggle(style.bold, c.boldOn, c.boldOff);
    this.toggle(style.invert, c.invertOn, c.invertOff);
    this.set(c.underline, style.underline);
    this.set(c.upperline, style.upperline);
    this.set(c.characterSpacing, style.spacing);
    if (this.profile.twoColor) this.set(c.color, style.red ? 1 : 0);
  }

  protected setUpsideDown(on: boolean): void {
    if (on) this.#setRightMargin();
    this.toggle(on, c.upsideDownOn, c.upsideDownOff);
  }

  protected setCodePage(page: number): void {
    if (this.profile.doubleByte === 'shift_jis') this.set(c.shiftJis, false);
    this.set(c.codePage, page);
  }

  /** The Chinese and Korean units have no switch: they are always in double-byte mode. */
  protected setDoubleByte(): void {
    if (this.changes(c.doubleByteSpacing, 0)) this.out.command(c.doubleByteSpacing, { left: 0, right: 0 });
    if (this.profile.doubleByte === 'shift_jis') this.set(c.shiftJis, true);
  }

  protected defineGlyph(code: number, glyph: Bitmap): void {
    this.out.command(c.defineGlyph, { font: 1, action: 1, code, data: avoidRealTimeCommands(glyph.data) });
  }

  protected useGlyphs(on: boolean): void {
    this.out.command(c.useOwnGlyphs, { on });
  }

  protected inlineDots(dots: Bitmap): void {
    this.out.command(c.columnImage, { width: dots.width, data: avoidRealTimeCommands(dots.toColumns()) });
  }

  protected alignLeft(): void {
    this.set(c.align, ALIGNS.left);
  }

  /** Whether `ESC Q`, which counts characters, can put the right margin exactly at the profile's width. */
  get #hasRightMargin(): boolean {
    const { width, impact } = this.profile;
    return !impact && this.has(c.rightMargin) && width % FONT_A.width === 0 && width >= NARROWEST_AREA;
  }

  /** The printer centres and turns within its margins. Without one it uses its whole head, however narrow the paper. */
  #setRightMargin(): void {
    if (!this.#hasRightMargin || !this.changes(c.rightMargin, true)) return;
    this.useStyle(new StyleCache(this.profile.fontB).get({}));
    this.out.command(c.rightMargin, { columns: this.profile.width / FONT_A.width });
  }

  #placeAt(x: number, align = ALIGNS.left): void {
    if (align !== ALIGNS.left) this.#setRightMargin();
    this.set(c.align, align);
    if (x) this.moveTo(x);
  }

  protected moveTo(x: number): boolean {
    if (!this.has(c.position)) return false;
    this.out.command(c.position, { dots: x });
    return true;
  }

  protected lineFeed(): void {
    if (this.profile.lineSpacing === FOUR_MILLIMETRES) this.out.command(c.lineFeed);
    else this.feedOnce(this.profile.lineSpacing);
  }

  protected feedOnce(dots: number): void {
    this.out.command(c.feed, { dots });
  }

  protected *bandsOf(bitmap: Bitmap): Work<Band[]> {
    if (!this.has(c.rasterImage)) return stripes(bitmap);
    // No manual here says whether ESC GS S obeys a position, so its rows start at the edge.
    return yield* cheapestBands(bitmap, { overhead: 9, maxBytes: this.out.segmentSize, indents: false });
  }

  protected bandCommand(): Command<object> | undefined {
    return this.has(c.rasterImage) ? c.rasterImage : undefined;
  }

  protected placeBand(): void {
    this.alignLeft();
  }

  protected band(bitmap: Bitmap, band: Band): number {
    const data = avoidRealTimeCommands(bandData(bitmap, band));
    if (this.has(c.rasterImage)) {
      bandFormat.write(this.out, band, data);
      return this.out.length - data.length;
    }
    this.#placeAt(band.left * 8);
    this.out.command(c.fineImage, { stride: band.stride, data });
    this.feedOnce(STRIPE_ROWS);
    return 0;
  }

  protected nativeBarcode(item: BarcodeItem): (() => void) | undefined {
    const centered = item.centered && this.#hasRightMargin;
    const bytes = symbolCommands({ ...item, centered }, this.profile);
    if (!bytes) return undefined;
    return () => {
      this.#placeAt(centered ? 0 : item.x, centered ? ALIGNS.center : ALIGNS.left);
      this.out.bytes(bytes);
    };
  }

  protected logo({ number, x, bitmap, align }: LogoItem): void {
    this.#placeAt(x, bitmap ? ALIGNS.left : ALIGNS[align]);
    this.out.command(c.printLogo, { number, mode: 0 });
  }

  protected other(item: Exclude<Action, RawBlock> | Page): void {
    switch (item.type) {
      case 'cut':
        return this.#cut(item);
      case 'drawer':
        return this.out.command(item.number === 2 ? c.drawer2 : c.drawer1);
      case 'buzzer':
      case 'presenter':
        return writePeripheral(this.out, item);
      case 'mark':
        return this.out.command(c.formFeed);
    }
  }

  protected afterRaw(): void {
    this.assume(0, c.align);
    this.#establish();
  }

  #cut({ mode: wanted = 'partial' }: CutBlock): void {
    const { cutter, cutterGap, feedsToCutter } = this.profile;
    if (cutter === 'none' || !feedsToCutter) this.feed(cutterGap);
    if (cutter === 'none') return;
    this.out.command(c.cut, { mode: (wanted === 'full' ? 0 : 1) + (feedsToCutter ? FEED_FIRST : 0) });
    this.out.boundary(cutterGap + CUT_DOTS);
  }
}
