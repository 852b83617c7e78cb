import type { Bitmap } from '../../image/bitmap.js';
import type { Action } from '../../layout/items.js';
import type { CutBlock } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import { onPaper } from '../bands.js';
import type { EncoderInput } from '../encoder.js';
import { CUT_DOTS, type Encoded, JobWriter } from '../job-writer.js';
import { segmentRaw } from '../raw.js';
import { RawBlocks } from '../raw-blocks.js';
import { SPEEDS, writeDensity, writePeripheral } from './actions.js';
import { rawRules } from './raw-rules.js';
import { avoidRealTimeCommands } from './real-time.js';
import { commands as c } from './table.js';

export const ENDINGS = { none: 1, tearBar: 3, full: 9, partial: 13 };
const MAX_FEED = 255;

/** The encoder for a printer without fonts. Layout has drawn everything, so only dots, feeds and actions come here. */
export class StarRasterEncoder {
  readonly #input: EncoderInput;
  readonly #out: JobWriter;
  readonly #raws: RawBlocks;
  readonly #cuts: CutBlock[] = [];
  /** Settings and the drawer work only while no rows are buffered. */
  #buffered = false;
  #drawers: number[] = [];
  #ending: number | undefined;
  #pendingFeed = 0;

  constructor(input: EncoderInput) {
    this.#input = input;
    this.#out = new JobWriter(input.profile);
    this.#raws = new RawBlocks((bytes) => segmentRaw(bytes, rawRules, input.profile));
    for (const item of input.items) if (item.type === 'cut') this.#cuts.push(item);
    this.#cuts.reverse();
  }

  *encode(): Work<Encoded> {
    writeDensity(this.#out, this.#input.receipt);
    this.#enter();
    for (const item of this.#input.items) {
      if (item.type === 'dots' || item.type === 'barcode') yield* this.#picture(onPaper(item.bitmap, item.x));
      else if (item.type === 'feed') this.#pendingFeed += item.dots;
      else if (item.type === 'line') this.#pendingFeed += item.advance;
      else if (item.type !== 'logo' && item.type !== 'page') yield* this.#action(item);
    }
    this.#quit();
    return this.#out.finish();
  }

  #enter(): void {
    const { speed } = this.#input.receipt;
    this.#out.command(c.rasterInitialize);
    this.#out.command(c.rasterEnter);
    // Rows of a job that was cut off may still be waiting.
    this.#out.command(c.rasterClear);
    this.#out.command(c.rasterPageLength, { dots: 0 });
    this.#out.command(c.rasterEndMode, { mode: ENDINGS.none });
    if (speed) this.#out.command(c.rasterQuality, { quality: SPEEDS[speed] });
    this.#ending = undefined;
    this.#out.boundary(0);
  }

  #quit(): void {
    this.#flushFeed();
    if (this.#buffered) this.#out.command(c.rasterEnd);
    this.#emptied();
    this.#out.command(c.rasterQuit);
    this.#out.boundary(0);
  }

  /** The kind of cut must be set before the rows that it ends. */
  #startBuffering(): void {
    const cut = this.#cuts.at(-1);
    const ending = this.#input.profile.cutter === 'none' ? ENDINGS.tearBar : ENDINGS[cut?.mode ?? 'partial'];
    if (!this.#buffered && cut && ending !== this.#ending)
      this.#out.command(c.rasterFeedMode, { mode: (this.#ending = ending) });
    this.#buffered = true;
  }

  #emptied(): void {
    this.#buffered = false;
    this.#out.endPicture();
    for (const drawers of this.#drawers.splice(0)) this.#out.command(c.rasterDrawer, { drawers });
  }

  #row(data: Uint8Array): void {
    this.#startBuffering();
    for (; this.#pendingFeed > 0; this.#pendingFeed -= Math.min(this.#pendingFeed, MAX_FEED)) {
      this.#out.command(c.rasterFeed, { dots: Math.min(this.#pendingFeed, MAX_FEED) });
      this.#out.boundary(Math.min(this.#pendingFeed, MAX_FEED));
    }
    const start = this.#out.length;
    this.#out.command(c.rasterRow, { data });
    this.#out.wroteDots(start);
    this.#out.boundary(1);
  }

  /** The printer ignores a feed that no row follows, and a cut with no row before it. So a feed ends with a white row. */
  #flushFeed(always = false): void {
    if (!this.#pendingFeed && (this.#buffered || !always)) return;
    this.#pendingFeed = Math.max(0, this.#pendingFeed - 1);
    this.#row(new Uint8Array(1));
  }

  *#picture(bitmap: Bitmap): Work {
    for (let y = 0; y < bitmap.height; y++) {
      const [, end] = bitmap.inkedBytes(y);
      if (end) this.#row(avoidRealTimeCommands(bitmap.row(y).subarray(0, end)));
      else this.#pendingFeed++;
      if (y % 256 === 0) yield;
    }
  }

  *#action(item: Action): Work {
    if (item.type === 'drawer') {
      this.#drawers.push(item.number ?? 1);
      if (!this.#buffered) this.#emptied();
    } else if (item.type === 'cut') {
      this.#flushFeed(true);
      this.#out.command(c.rasterFormFeed);
      this.#cuts.pop();
      this.#emptied();
      this.#out.boundary(this.#input.profile.cutterGap + CUT_DOTS);
    } else if (item.type === 'raw' || item.type === 'buzzer' || item.type === 'presenter') {
      this.#quit();
      if (item.type === 'raw') yield* this.#raws.write(this.#out, item);
      else writePeripheral(this.#out, item);
      this.#enter();
    }
  }
}
