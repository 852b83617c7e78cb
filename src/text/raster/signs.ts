// A sign that the printer lacks, such as ₱, is sent as dots on its own, so that the rest of its line stays text.
import type { Bitmap } from '../../image/bitmap.js';
import type { Repertoire } from '../encoding/repertoire.js';
import { type CellStyle, FONT_A, MAX_SIGNS_IN_LINE, type Run } from '../style.js';
import type { TextBitmap } from './canvas-text.js';
import { CELL_CHARACTERS, cellGlyph } from './cell-font.js';

/** The ways in which one model can print a sign. */
export interface SignOptions {
  repertoire: Repertoire;
  hasStyle(style: CellStyle): boolean;
  /** Whether it takes user-defined characters in this font. The printer applies every style to those itself. */
  definesGlyphs?(font: CellStyle['font']): boolean;
  /** Whether it takes dots between characters. */
  printsInlineDots?: boolean;
  impact?: boolean;
  plainStyle(font: CellStyle['font']): CellStyle;
}

/**
 * Letters are not signs, because one in another typeface would stand out in its word. Nor are box-drawing characters,
 * which must meet those of the next line.
 */
const SIGN = /^(?![\u2500-\u259f])[\p{S}\p{P}\p{No}]$/u;

/** The rows of a character's cell that an impact printer's eight needles reach, from the top of the capitals down. */
export const NEEDLE_ROWS = { top: 4, height: 16 };

function isBlank(bitmap: Bitmap): boolean {
  return !bitmap.data.some(Boolean);
}

/** Replaces the signs in lines of text with user-defined characters or with dots. */
export class SignReplacer {
  readonly #options: SignOptions;
  readonly #draw: (run: Run) => TextBitmap;
  /** A sign keeps one bitmap for each style, by which the encoder knows that it has defined the sign already. */
  readonly #bitmaps = new Map<CellStyle, Map<string, Bitmap>>();

  constructor(options: SignOptions, draw: (run: Run) => TextBitmap) {
    this.#options = options;
    this.#draw = draw;
  }

  /** Returns runs that the printer can print, or undefined if the whole line has to be drawn. */
  replace(runs: readonly Run[]): Run[] | undefined {
    const replaced: Run[] = [];
    for (const run of runs) {
      if (run.native) replaced.push(run);
      else if (!this.#split(run, replaced)) return undefined;
    }
    const glyphs = new Set(replaced.flatMap(({ glyph }) => glyph ?? []));
    const inlineCells = replaced.reduce((sum, { dots }) => sum + (dots?.width ?? 0) / FONT_A.width, 0);
    return glyphs.size + inlineCells <= MAX_SIGNS_IN_LINE ? replaced : undefined;
  }

  /** Adds the run to `parts`, with its signs in runs of their own. It returns false if that is not possible. */
  #split(run: Run, parts: Run[]): boolean {
    const { repertoire, hasStyle } = this.#options;
    const { style } = run;
    if (run.kind !== 'narrow' || style.rotate || !hasStyle(style)) return false;
    let last: Run | undefined;
    for (const [index, text] of run.text.split('').entries()) {
      const sign = repertoire.hasAll(text) ? {} : this.#signOf(text, style);
      if (!sign) return false;
      if (last && last.glyph === sign.glyph && !last.dots && !sign.dots) {
        last.text += text;
        last.width += style.advance;
      } else {
        last = { ...run, ...sign, x: run.x + index * style.advance, width: style.advance, text, native: true };
        parts.push(last);
      }
    }
    return true;
  }

  #signOf(text: string, style: CellStyle): Pick<Run, 'glyph' | 'dots'> | undefined {
    const { definesGlyphs, printsInlineDots, impact, plainStyle } = this.#options;
    if (!SIGN.test(text)) return undefined;
    if (definesGlyphs?.(style.font)) return { glyph: this.#bitmapOf(text, plainStyle(style.font)) };
    // Dots inside a line are always as high as font A, and a thermal printer prints them in black.
    if (!printsInlineDots || style.height !== FONT_A.height || (style.red && !impact)) return undefined;
    const cell = this.#bitmapOf(text, style);
    if (!impact) return { dots: cell };
    const { top, height } = NEEDLE_ROWS;
    const outside = [cell.crop(0, 0, cell.width, top), cell.crop(0, top + height, cell.width, cell.height)];
    return outside.every(isBlank) ? { dots: cell.crop(0, top, cell.width, height) } : undefined;
  }

  #bitmapOf(text: string, style: CellStyle): Bitmap {
    const known = this.#bitmaps.get(style) ?? new Map<string, Bitmap>();
    this.#bitmaps.set(style, known);
    let cell = known.get(text);
    if (!cell) {
      const width = style.advance;
      const { bitmap, left, top } = this.#draw({ x: 0, width, text, style, kind: 'narrow', rtl: false, native: false });
      known.set(text, (cell = bitmap.crop(-left, -top, width, style.height)));
    }
    return cell;
  }
}

/** For each size of cell, the signs of the built-in font by their dots. */
const signsByCell = new Map<string, Map<string, string>>();

/** Returns the sign that a user-defined character shows, if it is one of the built-in font's. */
export function recogniseSign(glyph: Bitmap, cell: CellStyle['cell']): string | undefined {
  const dotsOf = (bitmap: Bitmap): string => bitmap.crop(0, 0, cell.width, cell.height).data.join();
  const size = `${cell.width}×${cell.height}`;
  let signs = signsByCell.get(size);
  if (!signs) {
    // Every printer has ASCII, so it is never defined. Of two signs that look the same, the first is kept.
    const candidates = [...CELL_CHARACTERS].filter((text) => text > '~' && SIGN.test(text)).reverse();
    signsByCell.set(size, (signs = new Map(candidates.map((text) => [dotsOf(cellGlyph(text, cell)), text]))));
  }
  return isBlank(glyph) ? undefined : signs.get(dotsOf(glyph));
}
