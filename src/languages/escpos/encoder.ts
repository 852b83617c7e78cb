import { isLinear } from '../../barcode/geometry.js';
import { Bitmap } from '../../image/bitmap.js';
import type { Action, BarcodeItem, LogoItem, Page, PageArea } from '../../layout/items.js';
import { mayHaveQuirk } from '../../profiles/quirks.js';
import type { CutBlock, RawBlock } from '../../receipt/types.js';
import { lazy } from '../../support/lazy.js';
import type { Work } from '../../support/slices.js';
import { type CellStyle, descentOf } from '../../text/style.js';
import {
  type Band,
  bandData,
  cheapestBands,
  isSafeHeight,
  MAX_BAND_ROWS,
  onPaper,
  STRIPE_ROWS,
  stripes,
} from '../bands.js';
import { type EncoderInput, LineEncoder } from '../encoder.js';
import { CUT_DOTS, longestSymbol } from '../job-writer.js';
import type { Command } from '../table/command.js';
import { bandFormat, PRINT_GRAPHICS_BYTES } from './band-formats.js';
import { avoidRealTimeCommands, mayHoldRealTime } from './real-time.js';
import { linearCommand, squareCommands } from './symbols.js';
import { commands as c } from './table.js';

/** A longer gap is fed with a command even if that is inexact, because its exact length hardly matters. */
const LONGEST_WHITE_PICTURE = 4 * MAX_BAND_ROWS;
/** The bytes that a band takes besides its dots, with the command that sets its margin. */
const BAND_OVERHEADS = { raster: 12, graphics: 26 };
const ALIGNS = { left: 0, center: 1, right: 2 };
const STATIONS = { journal: 1, receipt: 2, both: 3 };
const SPEEDS = { slow: 1, medium: 5, fast: 9 };
/** `DC2 #` for 100%, with a pause of 500 µs. Each step of density adds 10%. */
const PANEL_DENSITY = (2 << 5) | 10;
/** The defaults of `ESC 7`. Each step of density heats 120 µs longer, which is 15%. */
const HEATING = { dots: 7, time: 80, interval: 2 };
const HEATING_STEP = 12;
const BAND_COMMANDS = { raster: c.rasterImage, graphics: c.storeGraphics, column: undefined };

const loadRawRules = lazy('the code for raw blocks', () => import('./raw-rules.js'), 'common');

/** The key under which `GS ( L` keeps a logo. */
export const logoKey = (number: number): { key1: number; key2: number } => ({
  key1: 84 + (number >> 6),
  key2: 48 + (number & 63),
});

export class EscPosEncoder extends LineEncoder {
  protected override readonly ignoresLineFeedAfterPicture = mayHaveQuirk(this.profile, 'swallows-line-feed');
  readonly #bandFormat = bandFormat(this.bandCommand()?.feature ?? '', this.profile);
  readonly #feedsByLine = mayHaveQuirk(this.profile, 'ignores-feed');
  readonly #movesRelatively = mayHaveQuirk(this.profile, 'ignores-position-in-line');
  readonly #exactFeed =
    this.profile.exactFeed && (this.has(c.motionUnits) || !mayHaveQuirk(this.profile, 'half-dot-feeds'));

  constructor(input: EncoderInput) {
    super(input, (bytes) => loadRawRules.now().segmentEscPos(bytes, input.profile));
  }

  protected begin(): void {
    const { density, speed } = this.input.receipt;
    this.out.command(c.initialize);
    this.out.boundary(0, 'resets');
    this.assume(
      0,
      c.font,
      c.size,
      c.underline,
      c.rotate,
      c.characterSpacing,
      c.color,
      c.align,
      c.leftMargin,
      c.doubleByteUnderline,
      c.captionPosition,
    );
    this.assume(false, c.bold, c.invert, c.upsideDown, c.sameOnBoth, c.unidirectional);
    this.#establish();
    this.set(c.station, STATIONS.receipt);
    if (density !== undefined) this.#setDensity(density);
    if (speed) this.set(c.speed, SPEEDS[speed]);
  }

  /** Each maker has a command of its own, and the profile says which the model has. `density` is from -3 to 3. */
  #setDensity(density: number): void {
    this.set(c.density, 3 + density);
    this.set(c.headDensity, (density * 2) & 255);
    this.set(c.panelDensity, PANEL_DENSITY + density * 2);
    if (this.has(c.heating) && !this.has(c.panelDensity))
      this.out.command(c.heating, { ...HEATING, time: HEATING.time + density * HEATING_STEP });
  }

  /** Sets the modes whose defaults differ from unit to unit. */
  #establish(): void {
    const { dpi, width, lineSpacing } = this.profile;
    // Clones start in Chinese mode, and some units start with "$" or "\" turned into "¥".
    this.#leaveDoubleByte();
    this.set(c.country, 0);
    if (this.has(c.motionUnits)) this.out.command(c.motionUnits, { x: dpi, y: dpi });
    this.set(c.printWidth, width);
    if (this.#exactFeed) this.set(c.lineSpacing, lineSpacing);
    else this.assume(lineSpacing, c.lineSpacing);
  }

  /** Where the unit of feed is uncertain, only the printer's own line spacing is known to be right. */
  #usualLineSpacing(): void {
    const { lineSpacing } = this.profile;
    if (this.#exactFeed) this.set(c.lineSpacing, lineSpacing);
    else if (this.changes(c.lineSpacing, lineSpacing)) this.out.command(c.defaultLineSpacing);
  }

  #leaveDoubleByte(): void {
    // While Shift JIS is selected, its lead bytes start a double-byte character even with double-byte mode off.
    if (this.profile.doubleByte === 'shift_jis') this.set(c.doubleByteSystem, 0);
    if (this.changes(c.doubleByteOn, false) && this.has(c.doubleByteOff)) this.out.command(c.doubleByteOff);
  }

  protected setStyle(style: CellStyle): void {
    this.set(c.font, style.font === 'b' ? 1 : 0);
    this.set(c.size, ((style.scaleX - 1) << 4) | (style.scaleY - 1));
    this.set(c.bold, style.bold);
    this.set(c.underline, underlineOf(style));
    this.set(c.invert, style.invert);
    this.set(c.rotate, style.rotate ? 1 : 0);
    this.set(c.characterSpacing, style.spacing);
    if (this.profile.twoColor) this.set(c.color, style.red ? 1 : 0);
  }

  protected setUpsideDown(on: boolean): void {
    this.set(c.upsideDown, on);
  }

  protected setCodePage(page: number): void {
    this.#leaveDoubleByte();
    this.set(c.codePage, page);
  }

  protected setDoubleByte(style: CellStyle): void {
    const { doubleByte } = this.profile;
    this.set(c.doubleByteUnderline, underlineOf(style));
    if (doubleByte !== 'euc-kr') this.set(c.doubleByteSystem, doubleByte === 'gbk' ? 0 : 1);
    if (this.changes(c.doubleByteOn, true)) this.out.command(c.doubleByteOn);
  }

  protected defineGlyph(code: number, glyph: Bitmap): void {
    const data = avoidRealTimeCommands(glyph.crop(0, 0, glyph.width, STRIPE_ROWS).toColumns());
    this.out.command(c.defineGlyphs, { depth: 3, first: code, last: code, glyphs: [{ width: glyph.width, data }] });
  }

  protected useGlyphs(on: boolean): void {
    this.out.command(c.useOwnGlyphs, { on });
  }

  protected inlineDots(dots: Bitmap): void {
    this.out.command(c.columnImage, { mode: 33, width: dots.width, data: avoidRealTimeCommands(dots.toColumns()) });
  }

  protected alignLeft(): void {
    this.#placeAt(0);
  }

  #placeAt(x: number, align = ALIGNS.left): void {
    this.set(c.align, align);
    this.set(c.leftMargin, x);
    if (align !== ALIGNS.left) this.set(c.printWidth, this.profile.width);
  }

  protected moveTo(x: number, from = 0): boolean {
    const relative = from > 0 && this.#movesRelatively;
    const command = relative ? c.move : c.position;
    if (!this.has(command) || (relative && x < from)) return false;
    this.out.command(command, { units: relative ? x - from : x });
    return true;
  }

  protected lineFeed(): void {
    if (this.#feedsByLine) this.#usualLineSpacing();
    this.out.command(c.lineFeed);
  }

  protected feedOnce(dots: number): void {
    if (!this.#feedsByLine) return this.out.command(c.feed, { units: dots });
    if (dots === this.profile.lineSpacing) this.#usualLineSpacing();
    else this.set(c.lineSpacing, dots);
    this.out.command(c.lineFeed);
  }

  /** Feeds with a white picture if the unit of feed is uncertain or the printer ignores `ESC J`, since rows are exact. */
  protected override flushFeed(): void {
    const asDots = this.#feedsByLine || (!this.#exactFeed && this.pendingFeed <= LONGEST_WHITE_PICTURE);
    if (asDots && this.profile.imageMode === 'raster')
      while (this.pendingFeed > 0) {
        const rows = Math.min(this.pendingFeed, MAX_BAND_ROWS, this.out.segmentSize - 8);
        const height = isSafeHeight(rows) ? rows : rows - 1;
        this.out.command(c.rasterImage, { mode: 0, stride: 1, height, data: new Uint8Array(height) });
        this.out.boundary(height);
        this.pendingFeed -= height;
      }
    super.flushFeed();
  }

  protected *bandsOf(bitmap: Bitmap): Work<Band[]> {
    const { imageMode } = this.profile;
    if (imageMode === 'column') return stripes(bitmap);
    return yield* cheapestBands(bitmap, {
      overhead: BAND_OVERHEADS[imageMode],
      maxBytes: this.out.segmentSize,
      indents: this.has(c.leftMargin) && !mayHaveQuirk(this.profile, 'ignores-picture-margin'),
    });
  }

  protected bandCommand(): Command<object> | undefined {
    return BAND_COMMANDS[this.profile.imageMode];
  }

  protected placeBand({ left }: Band): void {
    this.#placeAt(this.bandCommand() ? left * 8 : 0);
  }

  protected band(bitmap: Bitmap, band: Band): number {
    const command = this.bandCommand();
    if (!command) {
      this.#stripe(bitmap, band);
      this.feedOnce(STRIPE_ROWS);
      return 0;
    }
    const data = avoidRealTimeCommands(bandData(bitmap, band));
    this.#bandFormat.write(this.out, band, data);
    return this.out.length - data.length - (command === c.storeGraphics ? PRINT_GRAPHICS_BYTES : 0);
  }

  #stripe(bitmap: Bitmap, { top, left, stride }: Band): void {
    const x = left && this.moveTo(left * 8) ? left * 8 : 0;
    const width = Math.min((left + stride) * 8, bitmap.width, 1023) - x;
    this.inlineDots(bitmap.crop(x, top, width, STRIPE_ROWS));
  }

  protected nativeBarcode(item: BarcodeItem): (() => void) | undefined {
    if (!this.profile.symbologies.includes(item.symbology)) return undefined;
    const linear = isLinear(item.symbology);
    const bytes = (linear ? linearCommand : squareCommands)(item, this.profile);
    if (!bytes || mayHoldRealTime(bytes) || bytes.length > longestSymbol(this.profile)) return undefined;
    return () => {
      // The printer's own symbol may be a little larger or smaller, so the printer centres it.
      if (item.centered && this.has(c.printWidth)) this.#placeAt(0, ALIGNS.center);
      else this.#placeAt(item.x);
      if (linear) {
        this.set(c.captionPosition, 0);
        this.set(c.barWidth, item.module);
        this.set(c.barHeight, item.bitmap.height);
      }
      this.out.bytes(bytes);
    };
  }

  protected logo({ number, x, bitmap, align }: LogoItem): void {
    this.#placeAt(x, bitmap ? ALIGNS.left : ALIGNS[align]);
    if (bitmap && this.has(c.printFlashGraphics))
      this.out.command(c.printFlashGraphics, { ...logoKey(number), scaleX: 1, scaleY: 1 });
    else if (this.has(c.printLogo)) this.out.command(c.printLogo, { number, mode: 0 });
    else this.out.command(c.printVendorLogo, { number });
  }

  protected other(item: Exclude<Action, RawBlock> | Page): void {
    switch (item.type) {
      case 'page':
        return this.#page(item);
      case 'cut':
        return this.#cut(item);
      case 'drawer':
        return this.out.command(c.pulse, { pin: item.number === 2 ? 1 : 0, on: 50, off: 250 });
      case 'buzzer':
        if (this.has(c.beep)) return this.out.command(c.beep, { data: Uint8Array.of(48, 49, item.times ?? 1, 3) });
        return this.out.command(c.buzzer, { times: item.times ?? 1, time: 3 });
      case 'mark':
        return this.out.command(c.feedToMark);
      case 'station':
        this.set(c.station, STATIONS[item.station]);
        return this.set(c.sameOnBoth, item.station === 'both');
    }
  }

  protected override beforeRaw(): void {
    super.beforeRaw();
    if (this.#feedsByLine) this.#usualLineSpacing();
  }

  protected afterRaw(): void {
    // Margins can be set only at the start of a line. Raw bytes may end inside one, so these are assumed unchanged.
    this.assume(0, c.align, c.leftMargin);
    this.assume(false, c.upsideDown);
    this.assume(this.profile.width, c.printWidth);
    this.#establish();
    // The raw bytes may have reset the width, so it is sent again before the printer next centres something.
    this.assume(undefined, c.printWidth);
  }

  #cut({ mode: wanted = 'partial' }: CutBlock): void {
    const { cutter, cutterGap } = this.profile;
    const feedsToCutter = this.profile.feedsToCutter && !mayHaveQuirk(this.profile, 'ignores-feed-and-cut');
    const cuts = cutter !== 'none' && this.has(c.cut);
    if (!cuts || !feedsToCutter) this.pendingFeed += cutterGap;
    this.flushFeed();
    if (!cuts) return;
    const mode = (cutter === 'both' ? wanted : cutter) === 'full' ? 0 : 1;
    if (feedsToCutter) this.out.command(c.feedAndCut, { mode: 65 + mode, units: 0 });
    else this.out.command(c.cut, { mode });
    this.out.boundary(cutterGap + CUT_DOTS);
  }

  #page({ height, areas }: Page): void {
    this.alignLeft();
    this.out.command(c.pageMode);
    // Page mode has a character spacing of its own.
    this.forgetModes();
    for (const area of areas) this.#area(area);
    // The paper is fed to the lower edge of the last area.
    this.out.command(c.pageArea, { x: 0, y: 0, width: this.profile.width, height });
    this.out.command(c.formFeed);
    this.forgetModes();
    this.out.boundary(height);
  }

  #area({ x, y, width, height, turns, items }: PageArea): void {
    this.out.command(c.pageArea, { x, y, width, height });
    this.out.command(c.pageDirection, { direction: (4 - turns) % 4 });

    const startLine = (top: number, tall: number): void => {
      this.out.command(c.verticalPosition, { units: top + tall - descentOf(tall) });
      this.moveTo(0);
    };
    const down = turns % 2 ? width : height;
    let top = 0;
    for (const item of items) {
      if (item.type === 'feed') top += item.dots;
      else if (item.type === 'line') {
        startLine(top, item.height);
        this.runs(item.runs);
        top += item.advance;
      } else if (item.type === 'dots' || item.type === 'barcode') {
        // Raster pictures do not work in page mode. A stripe is moved up where it would leave the area.
        const whole = new Bitmap(item.x + item.bitmap.width, top + item.bitmap.height);
        whole.draw(onPaper(item.bitmap, item.x), 0, top);
        for (const band of stripes(whole)) {
          band.top = Math.max(0, Math.min(band.top, down - STRIPE_ROWS));
          startLine(band.top, STRIPE_ROWS);
          this.#stripe(whole, band);
          this.out.boundary(0);
        }
        top = whole.height;
      }
      this.out.boundary(0);
    }
  }
}

function underlineOf({ underline, scaleY }: CellStyle): number {
  return underline ? Math.min(2, scaleY) : 0;
}
