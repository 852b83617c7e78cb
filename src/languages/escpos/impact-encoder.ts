import type { Bitmap } from '../../image/bitmap.js';
import type { Action, Item, Line, Page } from '../../layout/items.js';
import type { RawBlock } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import { type CellStyle, FONT_A, type Run } from '../../text/style.js';
import type { Band } from '../bands.js';
import type { EncoderInput } from '../encoder.js';
import { inlineColumns, needleColumns, needleStripes, spacesFor, STRIPE_DELAY } from '../impact.js';
import { EscPosEncoder } from './encoder.js';
import { DOUBLE_BYTE_MODE, MODE, WIDE_MARGIN } from './print-modes.js';
import { avoidRealTimeCommands } from './real-time.js';
import { commands as c } from './table.js';

const HALF_DOTS = 1;
/** Epson advises this feed after a cut. Without it, the cut can displace the dots of the next line. */
const AFTER_CUT = 12;

const bit = (on: boolean, mask: number): number => (on ? mask : 0);

/** The line in one colour. The other's characters become spaces, so that both passes have the same height. */
function pass(line: Line, red: boolean): Line {
  const runs = line.runs.map((run): Run => {
    if (run.style.red === red) return run;
    const style = { ...run.style, red, underline: false };
    if (run.kind === 'narrow') return { ...run, style, dots: undefined, text: ' '.repeat(run.text.length) };
    return { ...run, style, kind: 'narrow', text: '  '.repeat(run.text.length) };
  });
  return { ...line, runs, advance: red ? 0 : line.advance };
}

/** The ribbon moves only between lines, so a line with both colours is printed twice. */
function* inPasses(items: Iterable<Item>): Generator<Item> {
  for (const item of items) {
    if (item.type === 'line' && item.runs.some(({ style }) => style.red !== item.runs[0].style.red))
      yield* [pass(item, true), pass(item, false)];
    else yield item;
  }
}

/** For the TM-U220, which has no `GS !`, no positions and no raster pictures. */
export class EscPosImpactEncoder extends EscPosEncoder {
  constructor(input: EncoderInput) {
    const items = { [Symbol.iterator]: () => inPasses(input.items) };
    super(input.profile.twoColor ? { ...input, items } : input);
  }

  protected override setStyle(style: CellStyle): void {
    const { font, bold, underline, scaleX, scaleY } = style;
    const size = bit(scaleX > 1, MODE.wide) | bit(scaleY > 1, MODE.tall);
    this.#setRed(style.red);
    this.set(c.printMode, size | bit(font === 'b', MODE.fontB) | bit(bold, MODE.bold) | bit(underline, MODE.underline));
    this.set(c.characterSpacing, style.spacing);
  }

  #setRed(red: boolean): void {
    if (this.profile.twoColor) this.set(c.color, red ? 1 : 0);
  }

  protected override setDoubleByte(style: CellStyle): void {
    const { wide, tall, underline } = DOUBLE_BYTE_MODE;
    this.set(
      c.doubleBytePrintMode,
      bit(style.scaleX > 1, wide) | bit(style.scaleY > 1, tall) | bit(style.underline, underline),
    );
    if (this.changes(c.doubleByteSpacing, style.spacing))
      this.out.command(c.doubleByteSpacing, { left: WIDE_MARGIN, right: WIDE_MARGIN + 2 * style.spacing });
    super.setDoubleByte(style);
  }

  protected override skip(from: number, to: Run): number {
    const gap = to.x - from;
    if (gap < 0) return from;
    if (gap < FONT_A.width) {
      // The colour cannot change once the line holds anything.
      this.useStyle(to.style);
      this.#columns(new Uint8Array(gap));
    } else
      for (const { style, count } of spacesFor(gap, to.style)) {
        this.useStyle(style);
        this.out.bytes(new Uint8Array(count).fill(0x20));
      }
    return to.x;
  }

  protected override runs(runs: readonly Run[]): void {
    // Pictures are printed in one direction, in which their stripes line up. Text is twice as fast in both.
    this.set(c.unidirectional, false);
    super.runs(runs);
  }

  protected override endLine(advance: number): void {
    if (advance) return super.endLine(advance);
    this.out.command(c.carriageReturn);
    this.out.boundary(this.profile.lineSpacing);
  }

  protected override bandsOf(bitmap: Bitmap): Work<Band[]> {
    return needleStripes(bitmap);
  }

  protected override bandCommand(): undefined {
    return undefined;
  }

  protected override placeBand(): void {
    this.alignLeft();
    this.forgetStyle();
    this.#setRed(false);
    this.set(c.unidirectional, true);
  }

  protected override band(bitmap: Bitmap, band: Band): number {
    this.#columns(needleColumns(bitmap, band));
    this.feedOnce(band.height);
    this.out.boundary(STRIPE_DELAY);
    return 0;
  }

  protected override inlineDots(dots: Bitmap): void {
    this.#columns(inlineColumns(dots));
  }

  #columns(wanted: Uint8Array): void {
    const data = avoidRealTimeCommands(wanted);
    // A dot that was moved to avoid a real-time command may now be next to another, which a needle cannot strike.
    for (let x = 1; x < data.length; x++) data[x] &= ~data[x - 1];
    this.out.command(c.columnImage, { mode: HALF_DOTS, width: data.length, data });
  }

  protected override other(item: Exclude<Action, RawBlock> | Page): void {
    super.other(item);
    if (item.type === 'cut' && this.profile.cutter !== 'none') this.feed(AFTER_CUT);
  }
}
