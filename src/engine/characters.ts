import { Bitmap } from '../image/bitmap.js';
import { isWide } from '../text/characters.js';
import { upperHalf } from '../text/encoding/code-pages.js';
import { recogniseSign } from '../text/raster/signs.js';
import type { CellStyle } from '../text/style.js';
import type { Engine } from './engine.js';
import { dotsMark } from './marks.js';

/** The twelve characters that an international set replaces, and each set's own. */
const COUNTRIES: Record<number, string | undefined> = {
  ...[
    '#$@[\\]^`{|}~',
    '#$à°ç§^`éùè¨',
    '#$§ÄÖÜ^`äöüß',
    '£$@[\\]^`{|}~',
    '#$@ÆØÅ^`æøå~',
    '#¤ÉÄÖÅÜéäöåü',
    '#$@°\\é^ùàòèì',
    '₧$@¡Ñ¿^`¨ñ}~',
    '#$@[¥]^`{|}~',
    '#¤ÉÆØÅÜéæøåü',
    '#$ÉÆØÅÜéæøåü',
    '#$á¡Ñ¿é`íñóú',
    '#$á¡Ñ¿éüíñóú',
    '#$@[₩]^`{|}~',
    '#$ŽŠĐĆČžšđćč',
    '#¥@[\\]^`{|}~',
  ],
  64: '#$§°\'"¶`©®†™',
};

/** The page that holds only what a job has defined. */
export const BLANK_PAGE = 255;

export type MultiByte = 'gbk' | 'big5' | 'shift_jis' | 'euc-kr' | 'jis' | 'utf-8';

function lengthOf(lead: number, encoding: MultiByte | undefined): number {
  if (encoding === 'utf-8') return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1;
  if (encoding === 'shift_jis') return lead > 0x80 && (lead < 0xa0 || lead >= 0xe0) ? 2 : 1;
  return encoding && lead > (encoding === 'jis' ? 0x20 : 0x80) ? 2 : 1;
}

/** Turns text bytes into characters on the engine's line. */
export class Characters {
  country = 0;
  multiByte: MultiByte | undefined;
  useOwnGlyphs = false;
  /** Characters that the job has defined, by code. Single-byte ones belong to a font. */
  readonly glyphs = new Map<string, Bitmap>();
  /** The style of double-byte characters, and the space on each side of them. */
  wide: { style?: () => CellStyle; left: number; right: number } = { left: 0, right: 0 };
  /** Changes a character just before it is printed. */
  substitute: ((text: string) => Bitmap | undefined) | undefined;
  readonly #engine: Engine;
  readonly #pages: Map<number, string>;
  readonly #blankPage: Map<number, Bitmap>;
  readonly #decoders = new Map<string, TextDecoder>();
  #page: string | undefined;
  #pending: number[] = [];

  /** `defaults` are pages that the language has even where a profile leaves them off. */
  constructor(engine: Engine, defaults: Record<number, string>, blankPage: Map<number, Bitmap>) {
    const listed = Object.entries(engine.profile.codePages).map(([name, number]) => [number, name] as const);
    this.#engine = engine;
    this.#pages = new Map([
      ...Object.entries(defaults).map(([number, name]) => [Number(number), name] as const),
      ...listed,
    ]);
    this.#blankPage = blankPage;
  }

  /** A page that the model lacks leaves the old one selected. */
  selectPage(number: number): void {
    this.#page = number === BLANK_PAGE ? undefined : (this.#pages.get(number) ?? this.#page);
  }

  key(code: number): string {
    return code > 255 ? String(code) : `${this.#engine.style.font}${code}`;
  }

  write(bytes: Uint8Array): void {
    for (const byte of bytes) {
      const pending = this.#pending;
      if (pending.push(byte) < lengthOf(pending[0], this.multiByte)) continue;
      this.#pending = [];
      if (pending.length === 1) this.#single(byte);
      else this.#multiple(pending);
    }
  }

  #single(code: number): void {
    const own =
      code > 0x7f ? !this.#page && this.#blankPage.get(code) : this.useOwnGlyphs && this.glyphs.get(this.key(code));
    let text =
      code > 0x7f
        ? this.#page
          ? upperHalf(this.#page)[code - 128]
          : ' '
        : code === 0x7f
          ? ' '
          : String.fromCharCode(code);
    const national = this.country ? (COUNTRIES[0] as string).indexOf(text) : -1;
    if (national >= 0) text = COUNTRIES[this.country]?.[national] ?? text;
    const glyph = own || this.substitute?.(text);
    if (glyph) this.#glyph(glyph, this.#engine.style.cell.width, this.#engine.style);
    else this.#engine.character(/\p{Cc}/u.test(text) ? ' ' : text);
  }

  #multiple(bytes: number[]): void {
    const engine = this.#engine;
    const jis = this.multiByte === 'jis';
    const label = jis ? 'euc-jp' : (this.multiByte as string);
    const decoder = this.#decoders.get(label) ?? new TextDecoder(label);
    this.#decoders.set(label, decoder);
    const [text = ' '] = decoder.decode(Uint8Array.from(bytes, (byte) => (jis ? byte | 0x80 : byte)));
    if (this.multiByte === 'utf-8' && !isWide(text)) return engine.character(text);
    const style = this.wide.style?.() ?? engine.styleWith({ font: 'a', spacing: 0 });
    const own = this.glyphs.get(this.key((bytes[0] << 8) | bytes[1]));
    engine.x += this.wide.left * style.scaleX;
    if (own) this.#glyph(own, 24, style);
    else engine.character(text, 'wide', style);
    engine.x += this.wide.right * style.scaleX;
  }

  #glyph(bitmap: Bitmap, width: number, style: CellStyle): void {
    const cell = new Bitmap(width + style.spacing, Math.min(bitmap.height, style.cell.height));
    cell.draw(bitmap, 0, 0);
    if (style.bold) cell.draw(bitmap, 1, 0);
    if (style.underline) cell.fill(0, cell.height - 1, cell.width, 1);
    const mark = dotsMark(style.invert ? cell.invert() : cell, style.scaleX, style.scaleY, style.red);
    this.#engine.wrapBefore(mark.width);
    this.#engine.inline(Object.assign(mark, { text: recogniseSign(bitmap, style.cell) }));
  }
}
