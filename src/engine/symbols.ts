import { code128Bars, type Code128Element, shortestElements } from '../barcode/code128.js';
import { drawBars } from '../barcode/draw-bars.js';
import { PDF417_FRAME } from '../barcode/geometry.js';
import { writeSymbol } from '../barcode/symbols.js';
import { completeValue } from '../barcode/values.js';
import type { SymbolOptions } from '../barcode/writer.js';
import type { Bitmap } from '../image/bitmap.js';
import type { Symbology } from '../receipt/types.js';
import { toLatin1 } from '../support/bytes.js';
import { CheckError } from '../support/checks.js';
import type { Engine } from './engine.js';
import { dotsMark, type Mark } from './marks.js';

export interface Bars {
  module: number;
  wide?: number;
  height: number;
  /** 1 is above, 2 below and 3 both. */
  caption: number;
  font: 'a' | 'b';
}

/** A printer works out the check digit itself, whatever it is given. */
const DIGITS_BEFORE_CHECK: Partial<Record<Symbology, number>> = { upca: 11, ean13: 12, ean8: 7 };

/** Makes the symbols that a printer's own commands print. One that is invalid or too wide prints nothing. */
export class Symbols {
  readonly #engine: Engine;
  /** A macro can print the same few symbols thousands of times. */
  readonly #made = new WeakMap<Uint8Array, Map<string, Bitmap | undefined>>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** The bars with their captions, as one mark. */
  linear(symbology: Symbology, data: Uint8Array | Code128Element[], bars: Bars): Mark | undefined {
    const symbol = valid(() => (Array.isArray(data) ? code128Bars(data) : this.#modulesOf(symbology, data)));
    if (!symbol) return undefined;
    const mark = dotsMark(drawBars(symbology, symbol.modules, bars.module, 1, bars.wide), 1, bars.height);
    if (mark.width > this.#engine.room - this.#engine.x) return undefined;
    if (!bars.caption) return mark;
    const text = symbol.text.replace(/[^ -~]/g, ' ');
    const style = this.#engine.styleWith({
      bold: false,
      underline: false,
      upperline: false,
      invert: false,
      rotate: false,
      font: bars.font,
      scaleX: 1,
      scaleY: 1,
      spacing: 0,
    });
    const width = text.length * style.advance;
    const caption = (y: number): Mark => ({
      kind: 'text',
      x: (mark.width - width) >> 1,
      y,
      width,
      height: style.height,
      run: { x: 0, width, text, style, kind: 'narrow', rtl: false, native: true },
    });
    const top = bars.caption & 1 ? style.height : 0;
    const marks = [
      { ...mark, y: top },
      ...(top ? [caption(0)] : []),
      ...(bars.caption & 2 ? [caption(top + bars.height)] : []),
    ];
    return {
      kind: 'frame',
      x: 0,
      y: 0,
      width: mark.width,
      height: bars.height + (marks.length - 1) * style.height,
      marks,
      turns: 0,
    };
  }

  square(
    symbology: Symbology,
    data: Uint8Array | undefined,
    module: number,
    options: SymbolOptions,
    rowHeight = 1,
  ): Mark | undefined {
    const room = this.#engine.room - this.#engine.x;
    let modules = data && this.#write(symbology, data, options);
    if (data && modules && symbology === 'pdf417' && !options.columns && modules.width * module > room)
      modules = this.#write(symbology, data, {
        ...options,
        columns: Math.max(1, Math.floor((room / module - PDF417_FRAME) / 17)),
      });
    return modules && modules.width * module <= room ? dotsMark(modules, module, module * rowHeight) : undefined;
  }

  #write(symbology: Symbology, data: Uint8Array, options: SymbolOptions, text?: string): Bitmap | undefined {
    const known = this.#made.get(data) ?? new Map<string, Bitmap | undefined>();
    const key = JSON.stringify([symbology, options]);
    if (!known.has(key))
      known.set(
        key,
        valid(() => writeSymbol(symbology, text ?? data, options)),
      );
    this.#made.set(data, known);
    return known.get(key);
  }

  #modulesOf(symbology: Symbology, data: Uint8Array): { modules: Bitmap; text: string } | undefined {
    const given = toLatin1(data);
    const digits = symbology === 'upce' ? (given.length > 8 ? 11 : 7) : DIGITS_BEFORE_CHECK[symbology];
    const text = completeValue(symbology, digits && given.length === digits + 1 ? given.slice(0, digits) : given);
    if (symbology === 'code128' || symbology === 'gs1-128')
      return code128Bars(shortestElements(text, symbology === 'gs1-128'));
    const modules = this.#write(symbology, data, {}, text);
    return modules && { modules, text };
  }
}

function valid<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof CheckError) return undefined;
    throw error;
  }
}
