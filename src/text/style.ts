import type { Bitmap } from '../image/bitmap.js';
import type { Profile } from '../profiles/types.js';
import type { TextStyle } from '../receipt/types.js';

/** A text style with all its defaults applied, and the size of its characters on one printer. */
export interface CellStyle extends Readonly<Required<TextStyle>> {
  /** The font's cell before it is enlarged or turned. */
  readonly cell: { width: number; height: number };
  /** The distance in dots from one narrow character to the next. */
  readonly advance: number;
  readonly height: number;
}

/** Characters of one style and kind, at their place on a line. */
export interface Run {
  x: number;
  width: number;
  text: string;
  style: CellStyle;
  /** A `narrow` character takes one cell, and a `wide` one takes two. `shaped` text is as wide as the browser draws it. */
  kind: 'narrow' | 'wide' | 'shaped';
  rtl: boolean;
  /** Whether the printer can print it with its own font. */
  native: boolean;
  /** The run repeats one sign that the printer lacks. This is its plain shape, for a user-defined character. */
  glyph?: Bitmap;
  /** The run is a sign that the printer lacks. This is the sign in its style, to be sent as dots inside the line. */
  dots?: Bitmap;
}

/** A line with more signs than this is drawn whole, which then takes about as few bytes. */
export const MAX_SIGNS_IN_LINE = 12;

export const FONT_A = { width: 12, height: 24 };

const FLAGS = ['bold', 'underline', 'upperline', 'strike', 'invert', 'rotate', 'red'] as const;

/** Packs a style into one number, which is a much faster key than a string. */
function keyOf({
  bold,
  underline,
  upperline,
  strike,
  invert,
  rotate,
  red,
  font,
  scaleX = 1,
  scaleY = 1,
  spacing = 0,
}: TextStyle): number {
  const flags =
    (bold ? 1 : 0) |
    (underline ? 2 : 0) |
    (upperline ? 4 : 0) |
    (strike ? 8 : 0) |
    (invert ? 16 : 0) |
    (rotate ? 32 : 0) |
    (red ? 64 : 0);
  return flags | (font === 'b' ? 128 : 0) | (scaleX << 8) | (scaleY << 12) | (spacing << 16);
}

/** Hands out one object for each distinct style, so that styles compare by identity. */
export class StyleCache {
  readonly #fontB: Profile['fontB'];
  readonly #known = new Map<number, CellStyle>();

  constructor(fontB: Profile['fontB']) {
    this.#fontB = fontB;
  }

  get(style: TextStyle): CellStyle {
    const key = keyOf(style);
    let known = this.#known.get(key);
    if (!known) this.#known.set(key, (known = this.#complete(style)));
    return known;
  }

  #complete(style: TextStyle): CellStyle {
    const { font = 'a', scaleX = 1, scaleY = 1, spacing = 0, rotate } = style;
    const cell = font === 'b' ? this.#fontB : FONT_A;
    const [width, height] = [cell.width * scaleX, cell.height * scaleY];
    const flags = Object.fromEntries(FLAGS.map((flag) => [flag, style[flag] ?? false])) as Record<
      (typeof FLAGS)[number],
      boolean
    >;
    return {
      ...flags,
      font,
      scaleX,
      scaleY,
      spacing,
      cell,
      advance: rotate ? height + spacing * scaleY : width + spacing * scaleX,
      height: rotate ? width : height,
    };
  }
}

/** A wide character is square, so turning it does not make it twice as long as a narrow one. */
export function advanceOf(style: CellStyle, kind: Run['kind']): number {
  return kind === 'wide' && !style.rotate ? style.advance * 2 : style.advance;
}

/** The baseline lies an eighth of a character's height above its bottom. */
export function descentOf(height: number): number {
  return height >> 3;
}

/** How far below the top of its line a character starts, so that characters of all heights share one baseline. */
export function topOnLine(lineHeight: number, height: number): number {
  return lineHeight - descentOf(lineHeight) - height + descentOf(height);
}

export function heightOf({ style, kind }: Pick<Run, 'style' | 'kind'>): number {
  return kind === 'wide' && style.rotate ? style.height * 2 : style.height;
}
