import { Bitmap } from '../../image/bitmap.js';
import { orderedThreshold } from '../../image/dither.js';
import { type CanvasModule, type Context, createContext } from '../../support/canvas.js';
import type { CellStyle, Run } from '../style.js';

/** Drawn text. Accents and descenders may reach outside the text's box, so `left` and `top` give the bitmap's offset. */
export interface TextBitmap {
  bitmap: Bitmap;
  left: number;
  top: number;
}

/** The font size and the baseline as shares of the cell's height, and the fallback behind the app's font family. */
const FACES: Record<Run['kind'], { size: number; baseline: number; family: string }> = {
  narrow: { size: 20 / 24, baseline: 19 / 24, family: 'monospace' },
  wide: { size: 22 / 24, baseline: 20 / 24, family: 'sans-serif' },
  shaped: { size: 22 / 24, baseline: 19 / 24, family: 'sans-serif' },
};

/** A pixel prints from this opacity on. It is below one half, because thin strokes fade on thermal paper. */
const INK_ALPHA = 100;

/** A pixel darker than this prints solid. Lighter ones, which only colour emoji have, get a pattern. */
const SOLID_BELOW = 100;

/** Every font draws these as its box for a missing glyph. There are two, as Firefox's box is narrower for short codes. */
const NONCHARACTERS = ['\u{10fffe}', '\ufdd0'];

/** Draws text with the browser's fonts and shaping. */
export class CanvasText {
  readonly #canvas: CanvasModule | undefined;
  readonly #family: string;
  #context: Context;

  constructor(canvas: CanvasModule | undefined, family: string | undefined) {
    this.#canvas = canvas;
    this.#family = family ? `${family}, ` : '';
    this.#context = createContext(canvas, 256, 96);
  }

  measure(text: string, style: CellStyle): number {
    this.#prepare(style, 'shaped');
    return (this.#context.measureText(text).width * style.scaleX) / style.scaleY;
  }

  /** Draws text in the middle of a box `width` dots wide, and squeezes it if need be. */
  draw(text: string, style: CellStyle, kind: Run['kind'], width: number, rtl = false): TextBitmap {
    const height = style.cell.height * style.scaleY;
    const [padX, padY] = [4 * style.scaleX, height];
    const [fullWidth, fullHeight] = [width + 2 * padX, height + 2 * padY];
    const { canvas } = this.#context;
    if (canvas.width < fullWidth || canvas.height < fullHeight)
      this.#context = createContext(
        this.#canvas,
        Math.max(canvas.width, fullWidth),
        Math.max(canvas.height, fullHeight),
      );
    const context = this.#prepare(style, kind);
    const stretch = style.scaleX / style.scaleY;
    context.clearRect(0, 0, fullWidth, fullHeight);
    context.direction = rtl ? 'rtl' : 'ltr';
    context.textAlign = 'left';
    const natural = context.measureText(text).width * stretch;
    const squeeze = natural > width + 1 ? width / natural : 1;
    context.setTransform(
      stretch * squeeze,
      0,
      0,
      1,
      padX + Math.max(0, Math.floor((width - natural) / 2)),
      padY + Math.round(height * FACES[kind].baseline),
    );
    context.fillText(text, 0, 0);
    context.resetTransform();
    return trim(toDots(context.getImageData(0, 0, fullWidth, fullHeight)), padX, padY);
  }

  /** Whether the fonts can only show their box for a missing glyph. */
  lacks(character: string, style: CellStyle): boolean {
    const width = this.measure(character, style);
    const outline = (text: string): string => outlineOf(this.draw(text, style, 'shaped', Math.ceil(width)).bitmap);
    return NONCHARACTERS.some((never) => this.measure(never, style) === width && outline(never) === outline(character));
  }

  #prepare(style: CellStyle, kind: Run['kind']): Context {
    const { size, family } = FACES[kind];
    const context = this.#context;
    const height = Math.min(style.cell.height, style.cell.width * 2);
    context.font = `${style.bold ? 'bold ' : ''}${Math.round(height * size) * style.scaleY}px ${this.#family}${family}`;
    context.letterSpacing = `${kind === 'shaped' ? style.spacing * style.scaleY : 0}px`;
    return context;
  }
}

/** Lists the first and last dot of each row. That ignores the character's code, which Firefox writes inside its box. */
function outlineOf(bitmap: Bitmap): string {
  const ends = Array.from({ length: bitmap.height }, (_, y) => {
    const dots = Array.from({ length: bitmap.width }, (_, x) => bitmap.get(x, y));
    return [dots.indexOf(true), dots.lastIndexOf(true)];
  });
  return ends.join();
}

/** Text is black, so only colour emoji have light pixels. They get a pattern and an outline, or yellow would vanish. */
function toDots({ width, height, data }: ImageData): Bitmap {
  const isCovered = (at: number): boolean => data[at + 3] >= INK_ALPHA;
  return Bitmap.from(width, height, (x, y) => {
    const at = (y * width + x) * 4;
    if (!isCovered(at)) return false;
    const light = (data[at] * 77 + data[at + 1] * 150 + data[at + 2] * 29) >> 8;
    if (light < SOLID_BELOW || (light - SOLID_BELOW) * 2 < orderedThreshold(x, y)) return true;
    return [-4, 4, -4 * width, 4 * width].some((step) => !isCovered(at + step));
  });
}

function trim(bitmap: Bitmap, padX: number, padY: number): TextBitmap {
  const isBlank = (y: number): boolean => bitmap.inkedBytes(y)[1] === 0;
  let [top, bottom] = [0, bitmap.height];
  while (top < padY && isBlank(top)) top++;
  while (bottom > bitmap.height - padY && isBlank(bottom - 1)) bottom--;
  return { bitmap: bitmap.crop(0, top, bitmap.width, bottom - top), left: -padX, top: top - padY };
}
