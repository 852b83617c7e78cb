import { Bitmap } from '../../image/bitmap.js';
import { rotate } from '../../image/rotate.js';
import { type CanvasModule, hasCanvas, needsCanvas } from '../../support/canvas.js';
import { systemClock, withDeadline } from '../../support/clock.js';
import { messageOf, PrintError, quote } from '../../support/errors.js';
import type { Warnings } from '../../support/warnings.js';
import { CanvasText, type TextBitmap } from './canvas-text.js';
import { cellGlyph, hasCellGlyph } from './cell-font.js';
import { describeCharacter, graphemes } from '../characters.js';
import { advanceOf, type CellStyle, heightOf, type Run } from '../style.js';
import { type SignOptions, SignReplacer } from './signs.js';

export interface RasterizerOptions {
  canvas?: CanvasModule;
  fontFamily?: string;
  /** Receives a warning for each missing glyph. A preview passes none, and then gets a box where there is no canvas. */
  warnings?: Warnings;
}

/** A web font may take this long to load on a slow network before the receipt fails. */
const FONT_TIMEOUT_MS = 30_000;

/** The families that missed that deadline. A later job fails at once unless the font has arrived since. */
const lateFamilies = new Set<string>();
const noAnswer = (): Error => new Error(`no answer in ${FONT_TIMEOUT_MS / 1000} s`);
/** The cache of widths starts again at this size, so that a text of unique words cannot fill the heap. */
const MAX_CACHED_WIDTHS = 10_000;

/** Turns runs of text into dots: with the built-in font where it has the characters, else with a canvas. */
export class TextRasterizer {
  readonly #options: RasterizerOptions;
  readonly #glyphs = new Map<CellStyle, Map<string, TextBitmap>>();
  /** Widths are cached, because words repeat and shaping one is slow. */
  readonly #widths = new Map<CellStyle, Map<string, number>>();
  readonly #checked = new Set<string>();
  #canvasText: CanvasText | undefined;

  constructor(options: RasterizerOptions) {
    this.#options = options;
  }

  /** Loads the web fonts for `text`. A canvas does not wait for them, and would draw with a fallback font. */
  async loadFonts(text: string): Promise<void> {
    const { fontFamily } = this.#options;
    const fonts = typeof document === 'undefined' ? (globalThis as { fonts?: FontFaceSet }).fonts : document.fonts;
    if (!fontFamily || !fonts) return;
    try {
      // WebKit loads only the first family of a list that it finds, so each family is requested separately.
      const families = fontFamily.match(/(?:"[^"]*"|'[^']*'|[^,])+/g) ?? [];
      const specs = families.flatMap((family) => ['normal', 'bold'].map((weight) => `${weight} 20px ${family}`));
      if (lateFamilies.has(fontFamily)) throw noAnswer();
      const loads = Promise.all(specs.map((spec) => fonts.load(spec, text)));
      await withDeadline(systemClock, FONT_TIMEOUT_MS, loads, () => {
        lateFamilies.add(fontFamily);
        void Promise.allSettled([loads]).then(() => lateFamilies.delete(fontFamily));
        return noAnswer();
      });
    } catch (cause) {
      throw new PrintError(
        'load-failed',
        `The font family ${quote(fontFamily)} could not be loaded: ${messageOf(cause)}`,
        { cause },
      );
    }
  }

  measure(text: string, style: CellStyle): number {
    let widths = this.#widths.get(style);
    if (!widths || widths.size > MAX_CACHED_WIDTHS) this.#widths.set(style, (widths = new Map()));
    let width = widths.get(text);
    if (width === undefined) widths.set(text, (width = this.#canvasFor(text, style).measure(text, style)));
    return width;
  }

  draw(run: Run): TextBitmap {
    const { text, style, kind, width, rtl } = run;
    const ink =
      kind === 'shaped' ? this.#canvasFor(text, style).draw(text, style, kind, width, rtl) : this.#drawCells(run);
    return decorate(ink, style, width, heightOf(run));
  }

  /** Returns a helper that sends only the signs of a line as dots. It comes from here, so that both load together. */
  signReplacer(options: SignOptions): SignReplacer {
    return new SignReplacer(options, (run) => this.draw(run));
  }

  #drawCells(run: Run): TextBitmap {
    const { style, kind } = run;
    const characters = graphemes(run.text);
    // The whole run uses one font, so that a word does not change its typeface at an accented letter.
    const builtIn =
      kind === 'narrow' &&
      !(
        hasCanvas(this.#options.canvas) &&
        characters.some((character) => !hasCellGlyph(character) && /\p{L}/u.test(character))
      );
    const glyphs = characters.map((character) =>
      this.#glyph(character, style, kind, builtIn && hasCellGlyph(character)),
    );
    const top = glyphs.reduce((highest, glyph) => Math.min(highest, glyph.top), 0);
    const bottom = glyphs.reduce((lowest, glyph) => Math.max(lowest, glyph.top + glyph.bitmap.height), heightOf(run));
    const bitmap = new Bitmap(run.width, bottom - top);
    glyphs.forEach((glyph, i) => bitmap.draw(glyph.bitmap, i * advanceOf(style, kind) + glyph.left, glyph.top - top));
    return { bitmap, left: 0, top };
  }

  #glyph(character: string, style: CellStyle, kind: Run['kind'], builtIn: boolean): TextBitmap {
    const cache = this.#glyphs.get(style) ?? new Map<string, TextBitmap>();
    this.#glyphs.set(style, cache);
    const key = `${builtIn ? 'built-in' : kind} ${character}`;
    let ink = cache.get(key);
    if (!ink) cache.set(key, (ink = this.#makeGlyph(character, style, kind, builtIn)));
    return ink;
  }

  #makeGlyph(character: string, style: CellStyle, kind: Run['kind'], builtIn: boolean): TextBitmap {
    const width = style.cell.width * style.scaleX * (kind === 'wide' ? 2 : 1);
    const height = style.cell.height * style.scaleY;
    let ink: TextBitmap = { bitmap: new Bitmap(width, height), left: 0, top: 0 };
    if (builtIn) {
      const glyph = cellGlyph(character, style.cell);
      const heavy = glyph.crop(0, 0, glyph.width, glyph.height);
      // Printers embolden by printing again one dot to the right.
      if (style.bold) heavy.draw(glyph, 1, 0);
      ink.bitmap = heavy.scale(style.scaleX, style.scaleY);
    } else if (this.#options.warnings || hasCanvas(this.#options.canvas))
      ink = this.#canvasFor(character, style).draw(character, style, kind, width);
    else
      ink.bitmap = Bitmap.from(
        width - 2,
        height - 4,
        (x, y) => x > 1 && y > 3 && (x === 2 || y === 4 || x === width - 3 || y === height - 5),
      );
    return style.rotate
      ? { bitmap: rotate(ink.bitmap.crop(-ink.left, -ink.top, width, height), 1), left: 0, top: 0 }
      : ink;
  }

  #canvasFor(text: string, style: CellStyle): CanvasText {
    const { canvas, fontFamily, warnings } = this.#options;
    if (!hasCanvas(canvas)) throw needsCanvas(`draw ${describeCharacter(graphemes(text)[0] ?? ' ')}`);
    const canvasText = (this.#canvasText ??= new CanvasText(canvas, fontFamily));
    if (!warnings) return canvasText;
    for (const character of text) {
      if (this.#checked.has(character)) continue;
      this.#checked.add(character);
      if (/[^\p{Z}\p{DI}]/u.test(character) && canvasText.lacks(character, style))
        warnings.add(
          'missing-glyph',
          `No font has ${describeCharacter(character)}, so it prints as a box. Name a web font that has it in "font-family".`,
        );
    }
    return canvasText;
  }
}

function decorate(ink: TextBitmap, style: CellStyle, width: number, height: number): TextBitmap {
  const { bitmap, left, top } = ink;
  const thickness = Math.min(2, style.scaleY);
  if (style.underline && !style.rotate) bitmap.fill(-left, height - thickness - top, width, thickness);
  if (style.upperline) bitmap.fill(-left, -top, width, 2);
  if (style.strike) bitmap.fill(-left, (height >> 1) - top, width, 2);
  return style.invert ? { bitmap: bitmap.crop(-left, 0, width, bitmap.height).invert(), left: 0, top } : ink;
}
