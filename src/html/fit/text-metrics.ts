import type { Paint } from '../color/paints.js';
import type { TextRun } from '../geometry/measure.js';
import type { FrameWindow } from '../page/frame.js';
import { heightOf, innerBox, widthOf } from '../page/tree.js';

/** Text without a letter or a digit is decoration, such as a typed rule, a leader or an icon. */
export const READABLE = /[\p{L}\p{N}]/u;

export const textOf = ({ source }: TextRun): string => (typeof source === 'string' ? source : source.data);
export const fontSizeOf = ({ ink }: TextRun): number => parseFloat(ink.paint.style.fontSize);
export const keepsSpaces = ({ ink }: TextRun): boolean => /^(pre(?!-line)|break)/.test(ink.paint.style.whiteSpace);

/** The font size after any `zoom` or `transform`. A line is at least 1 em high, so only a lower one can be scaled down. */
export function drawnSizeOf(run: TextRun): number {
  const size = fontSizeOf(run);
  if (heightOf(run) >= size) return size;
  const element = run.ink.paint.element as HTMLElement;
  return size * Math.min(1, element.getBoundingClientRect().width / element.offsetWidth || 1);
}

/** The width of the lines on which a box's text stands. */
export function roomOf({ element, style, parent }: Paint): number {
  if (parent && /^(inline|contents)$/.test(style.display)) return roomOf(parent);
  return widthOf(innerBox(element.getBoundingClientRect(), style));
}

/** Measures text without a layout. Only a canvas of the frame has the frame's web fonts. */
export class TextMeter {
  readonly #window: FrameWindow;
  #context: OffscreenCanvasRenderingContext2D | undefined;
  #font = '';

  constructor(window: FrameWindow) {
    this.#window = window;
  }

  /** In pixels. */
  widthOf(text: string, style: CSSStyleDeclaration): number {
    this.#context ??= new this.#window.OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
    const font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    if (font !== this.#font) this.#context.font = this.#font = font;
    return this.#context.measureText(text).width + text.length * (parseFloat(style.letterSpacing) || 0);
  }

  /** The gap between the texts of two cells, in em. Two figures need two spaces, or they read as one number. */
  gapOf(style: CSSStyleDeclaration, isBetweenFigures: boolean): number {
    const space = this.widthOf(' ', style) / parseFloat(style.fontSize) || 0;
    return isBetweenFigures ? Math.max(FIGURE_GAP, 2 * space) : Math.max(WORD_GAP, space);
  }
}

/** The least gaps in em, for fonts whose spaces are narrow. */
const [WORD_GAP, FIGURE_GAP] = [0.4, 0.8];
