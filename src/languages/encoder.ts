import type { Bitmap } from '../image/bitmap.js';
import type { Action, BarcodeItem, Item, Line, LogoItem, Page } from '../layout/items.js';
import type { Profile } from '../profiles/types.js';
import type { RawBlock, Receipt } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { type CellStyle, MAX_SIGNS_IN_LINE, type Run } from '../text/style.js';
import type { Repertoire } from '../text/encoding/repertoire.js';
import { type Band, BAND_OVERHEAD, MAX_BAND_ROWS, onPaper } from './bands.js';
import { type Encoded, JobWriter, type WrittenBand } from './job-writer.js';
import { CodePagePlanner } from './code-page-planner.js';
import { RawBlocks } from './raw-blocks.js';
import type { Command } from './table/command.js';

export interface EncoderInput {
  /** The items can be iterated more than once. */
  items: Iterable<Item>;
  receipt: Receipt;
  profile: Profile;
  repertoire: Repertoire;
}

/** The largest feed of one command, in ESC/POS and on Star. */
const MAX_FEED = 255;
/** Dots with more white rows than this between them count as two pictures, because a pause there leaves no line. */
const LONGEST_GAP = MAX_BAND_ROWS;

/** User-defined characters take the codes of A to Z, which no international character set replaces. */
const GLYPH_CODES = { first: 0x41, count: 26 };

/** The part of encoding that is shared by every language that prints text line by line. */
export abstract class LineEncoder {
  protected readonly input: EncoderInput;
  readonly #features: Set<string>;
  protected readonly profile: Profile;
  protected readonly out: JobWriter;
  /** Dots still to be fed. It is negative if a picture's last stripe has moved the paper too far. */
  protected pendingFeed = 0;
  /** Whether the unit may drop a line feed that directly follows a picture. */
  protected readonly ignoresLineFeedAfterPicture: boolean = false;
  readonly #modes = new Map<object, unknown>();
  readonly #pages: CodePagePlanner;
  readonly #raws: RawBlocks;
  /** The user-defined characters that the printer holds now. */
  readonly #glyphCodes = new Map<Bitmap, number>();
  #style: CellStyle | undefined;
  /** The bands of the picture that further dots would continue. Drawn lines and symbols in a row make one picture. */
  #bands: WrittenBand[] = [];
  /** Whether the last thing printed was certainly a line of text. */
  #afterLine = true;

  constructor(input: EncoderInput, segmentRaw: (bytes: Uint8Array) => Work<Encoded>) {
    this.input = input;
    this.profile = input.profile;
    this.#features = new Set(input.profile.commands);
    this.out = new JobWriter(input.profile);
    this.out.slowdown = input.receipt.speed === 'slow' ? 2 : 1;
    this.#pages = new CodePagePlanner(input.items, input.repertoire);
    this.#raws = new RawBlocks(segmentRaw);
  }

  /** Resets the printer, and notes the modes that follow from that with `assume`. */
  protected abstract begin(): void;
  protected abstract setStyle(style: CellStyle): void;
  protected abstract setUpsideDown(on: boolean): void;
  protected abstract setCodePage(page: number): void;
  protected abstract setDoubleByte(style: CellStyle): void;
  /** Defines a character of the selected font. */
  protected abstract defineGlyph(code: number, glyph: Bitmap): void;
  /** Switches between the user-defined characters and the printer's own. */
  protected abstract useGlyphs(on: boolean): void;
  /** Puts dots between the characters of a line. */
  protected abstract inlineDots(dots: Bitmap): void;
  /** Resets alignment and margin, so that positions count from the paper's left edge. */
  protected abstract alignLeft(): void;
  /** Moves from position `from` to `x` on the line. It returns false if the model has no command for that. */
  protected abstract moveTo(x: number, from?: number): boolean;
  protected abstract lineFeed(): void;
  protected abstract feedOnce(dots: number): void;
  protected abstract bandsOf(bitmap: Bitmap): Work<Band[]>;
  /** Sets the modes that place a band. */
  protected abstract placeBand(band: Band): void;
  /** Writes a band, and returns the offset of its dots in the job. */
  protected abstract band(bitmap: Bitmap, band: Band): number;
  /** The command that carries bands, or undefined where only stripes of one height are possible. */
  protected abstract bandCommand(): Command<object> | undefined;
  /** Returns a function that prints the symbol with the model's own command, if there is one for it. */
  protected abstract nativeBarcode(item: BarcodeItem): (() => void) | undefined;
  protected abstract logo(item: LogoItem): void;
  protected abstract other(item: Exclude<Action, RawBlock> | Page): void;
  /** Restores the modes that a raw block may have changed. */
  protected abstract afterRaw(): void;

  /** Puts the printer in the modes that a raw block expects. */
  protected beforeRaw(): void {
    this.alignLeft();
  }

  *encode(): Work<Encoded> {
    this.begin();
    let count = 0;
    for (const item of this.input.items) {
      const native = item.type === 'barcode' ? this.nativeBarcode(item) : undefined;
      if (item.type === 'feed') this.pendingFeed += item.dots;
      else if (item.type === 'line') this.#line(item);
      else if (item.type === 'dots' || (item.type === 'barcode' && !native))
        yield* this.#picture(onPaper(item.bitmap, item.x));
      else {
        this.#startUpright();
        if (item.type === 'logo') this.logo(item);
        else if (item.type === 'raw') yield* this.#raw(item);
        else if (item.type !== 'barcode') this.other(item);
        native?.();
        this.out.boundary('bitmap' in item ? (item.bitmap?.height ?? 0) : 0);
      }
      if (++count % 64 === 0) yield;
    }
    this.#startUpright();
    return this.out.finish();
  }

  protected has(command: Command<object>): boolean {
    return this.#features.has(command.feature);
  }

  /** Records that `mode` now has this value, and returns whether it had another before. */
  protected changes(mode: object, value: unknown): boolean {
    if (this.#modes.get(mode) === value) return false;
    this.#modes.set(mode, value);
    return true;
  }

  /** Sends a command with one argument, unless that mode is set already or the model lacks it. */
  protected set<Args extends object>(command: Command<Args>, value: Args[keyof Args]): void {
    if (this.changes(command, value) && this.has(command))
      this.out.command(command, { [command.fields[0][0]]: value } as Args);
  }

  protected assume(value: unknown, ...modes: object[]): void {
    for (const mode of modes) this.#modes.set(mode, value);
  }

  /** Call it when the printer's modes are unknown, as after a raw block, so that each is sent again. */
  protected forgetModes(): void {
    this.#modes.clear();
    this.forgetStyle();
  }

  /** Call it after changing one of a style's modes directly, so that the next style is applied in full. */
  protected forgetStyle(): void {
    this.#style = undefined;
  }

  protected feed(dots: number): void {
    for (let left = dots; left > 0; left -= MAX_FEED) {
      this.feedOnce(Math.min(left, MAX_FEED));
      this.out.boundary(Math.min(left, MAX_FEED));
    }
  }

  protected flushFeed(): void {
    this.feed(this.pendingFeed);
    this.pendingFeed = 0;
  }

  /** Writes a line's characters, from x = 0 and without ending it. */
  protected runs(runs: readonly Run[]): void {
    let x = 0;
    for (const run of runs) {
      if (run.x !== x) x = this.skip(x, run);
      this.useStyle(run.style);
      if (run.kind === 'wide') this.#wideText(run);
      else if (run.glyph) this.#glyphText(run.glyph, run.text.length);
      else if (run.dots) this.inlineDots(run.dots);
      else this.#narrowText(run.text);
      x += run.width;
    }
  }

  protected useStyle(style: CellStyle): void {
    if (style === this.#style) return;
    this.#style = style;
    this.setStyle(style);
  }

  /** Prints the line and moves the paper. */
  protected endLine(advance: number): void {
    if (advance !== this.profile.lineSpacing) return this.feed(advance);
    this.lineFeed();
    this.out.boundary(advance);
  }

  #startUpright(): void {
    this.#afterLine = false;
    // Other commands may erase user-defined characters, as a 2D symbol does on the Volcora.
    this.#glyphCodes.clear();
    this.#endPicture();
    this.flushFeed();
    this.setUpsideDown(false);
  }

  #line({ runs, advance, upsideDown }: Line): void {
    if (!runs.length && (advance !== this.profile.lineSpacing || this.#losesLineFeed()))
      return void (this.pendingFeed += advance);
    this.#endPicture();
    if (this.pendingFeed) this.flushFeed();
    this.alignLeft();
    this.setUpsideDown(upsideDown);
    this.#defineGlyphs(runs);
    this.runs(runs);
    this.endLine(advance);
    this.#afterLine = true;
  }

  /** A pending feed may be sent as white dots, so a line feed is safe on such a unit only right after a line of text. */
  #losesLineFeed(): boolean {
    return (this.pendingFeed > 0 || !this.#afterLine) && this.ignoresLineFeedAfterPicture;
  }

  /** Moves to a run, and returns the place that was reached. Up to three spaces are shorter than a move. */
  protected skip(from: number, to: Run): number {
    const style = this.#style;
    const spaces = (to.x - from) / (style?.advance ?? 12);
    const shows = style && (style.underline || style.upperline || style.invert || style.height > to.style.height);
    const fitsSpaces = style && !shows && spaces > 0 && spaces <= 3 && Number.isInteger(spaces);
    if (!fitsSpaces && this.moveTo(to.x, from)) return to.x;
    const blank = style && !shows ? style : { ...to.style, underline: false, upperline: false, invert: false };
    this.useStyle(blank);
    let x = from;
    for (; x + blank.advance <= to.x; x += blank.advance) this.out.byte(0x20);
    return x;
  }

  *#raw(block: RawBlock): Work {
    this.beforeRaw();
    yield* this.#raws.write(this.out, block);
    this.forgetModes();
    this.afterRaw();
  }

  #narrowText(text: string): void {
    for (let i = 0; i < text.length; i++) {
      let code = text.charCodeAt(i);
      if (code > 0x7f) {
        code = this.#pages.nextByte();
        this.setCodePage(this.#pages.pageNumber);
      }
      this.out.byte(code);
    }
  }

  /** Definitions go before the line, so that no code changes while the printer's line buffer holds it. */
  #defineGlyphs(runs: readonly Run[]): void {
    const codes = this.#glyphCodes;
    if (codes.size + MAX_SIGNS_IN_LINE > GLYPH_CODES.count) codes.clear();
    for (const { glyph, style } of runs) {
      if (!glyph || codes.has(glyph)) continue;
      const code = GLYPH_CODES.first + codes.size;
      codes.set(glyph, code);
      this.useStyle(style);
      this.defineGlyph(code, glyph);
    }
  }

  #glyphText(glyph: Bitmap, count: number): void {
    this.useGlyphs(true);
    for (let i = 0; i < count; i++) this.out.byte(this.#glyphCodes.get(glyph) as number);
    this.useGlyphs(false);
  }

  #wideText({ text, style }: Run): void {
    this.setDoubleByte(style);
    for (let i = 0; i < text.length; i++) {
      const code = this.input.repertoire.doubleByteCode(text.charCodeAt(i)) as number;
      this.out.bytes([code >> 8, code & 255]);
    }
  }

  *#picture(bitmap: Bitmap): Work {
    this.setUpsideDown(false);
    let y = 0;
    const bands = yield* this.bandsOf(bitmap);
    // Allocating is slower than copying, so room for the whole picture is reserved at once.
    this.out.reserve(bands.reduce((sum, { stride, height }) => sum + stride * height + BAND_OVERHEAD, 0));
    for (const band of bands) {
      this.pendingFeed += band.top - y;
      this.#addBand(bitmap, band);
      y = band.top + band.height;
      yield;
    }
    this.pendingFeed += bitmap.height - y;
  }

  #addBand(bitmap: Bitmap, band: Band): void {
    if (this.pendingFeed > LONGEST_GAP) this.#endPicture();
    this.#afterLine = false;
    const before = this.#bands.at(-1);
    const top = before ? before.top + before.height + this.pendingFeed : 0;
    this.flushFeed();
    this.placeBand(band);
    if (!before) this.out.endSegment();
    const start = this.out.length;
    const { height, left, stride } = band;
    this.#bands.push({ top, height, left, stride, at: this.band(bitmap, band) });
    this.out.wroteDots(start);
    this.out.boundary(height);
  }

  #endPicture(): void {
    if (!this.#bands.length) return;
    const command = this.bandCommand()?.feature;
    this.out.endSegment(command ? { command, bands: this.#bands } : undefined);
    this.out.endPicture();
    this.#bands = [];
  }
}
