// A web font's file, prepared once and used for every receipt.
//
// Chromium keeps the bytes of each FontFace that has drawn text, and the last few hundred data URLs, long after their
// use. A kiosk would run out of memory if each receipt made its own FontFace, or put a whole font into its SVG image.
import { fromBase64 } from '../../support/bytes.js';
import { toBase64 } from '../../support/to-base64.js';
import { ignore } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import { LruCache } from '../../support/lru-cache.js';
import { urlOf } from '../css/syntax.js';
import { codePointsOf } from '../subset/characters.js';

/** A subset of a smaller font would save too little to be worth loading the subsetter. */
const SUBSET_ABOVE_BYTES = 50_000;
/** A CJK font from a font service comes in about a hundred files. */
const CACHED_FONTS = 128;

const loadSubsetter = lazy('the font subsetter', async () => (await import('../subset/harfbuzz.js')).createSubsetter());

const files = new LruCache<string, FontFile>(CACHED_FONTS);

export class FontFile {
  readonly #dataUrl: string;
  readonly #bytes: Uint8Array<ArrayBuffer> | undefined;
  readonly #faces = new Map<string, FontFace>();
  #unpacked: Uint8Array | undefined;
  /** Most receipts of a shop need the same characters as the one before. */
  #lastSubset: { key: string; dataUrl: string } | undefined;

  private constructor(dataUrl: string) {
    const base64 = dataUrl.split(';base64,')[1];
    this.#dataUrl = dataUrl;
    this.#bytes = base64 ? fromBase64(base64) : undefined;
  }

  static of(dataUrl: string): FontFile {
    return files.get(dataUrl) ?? files.set(dataUrl, new FontFile(dataUrl));
  }

  /** Gives the face for one `@font-face` rule. Any number of frames can use it at once. */
  face(family: string, descriptors: FontFaceDescriptors): FontFace {
    const key = JSON.stringify([family, descriptors]);
    // A font that is given as bytes works under a Content Security Policy without font-src.
    const face = this.#faces.get(key) ?? new FontFace(family, this.#bytes ?? urlOf(this.#dataUrl), descriptors);
    this.#faces.set(key, face);
    return face;
  }

  /**
   * Gives the font as a data URL, with only the characters that the markup and CSS in `page` could show. If no subset
   * can be made, it gives the whole font, which only takes more memory.
   */
  async dataUrlFor(page: string): Promise<string> {
    if (!this.#bytes || this.#bytes.length <= SUBSET_ABOVE_BYTES) return this.#dataUrl;
    const codePoints = codePointsOf(page);
    const key = codePoints.join();
    if (this.#lastSubset?.key === key) return this.#lastSubset.dataUrl;
    const dataUrl = await this.#subset(this.#bytes, codePoints).catch(ignore);
    if (!dataUrl) return this.#dataUrl;
    this.#lastSubset = { key, dataUrl };
    return dataUrl;
  }

  async #subset(bytes: Uint8Array, codePoints: number[]): Promise<string | undefined> {
    const subsetter = await loadSubsetter();
    if (!subsetter) return undefined;
    this.#unpacked ??= await subsetter.unpack(bytes);
    const subset = subsetter.subset(this.#unpacked, codePoints);
    if (!subset || subset.length >= bytes.length) return this.#dataUrl;
    // The SVG image would not report a subset that the browser refuses. It would draw in another font.
    await new FontFace('subset', subset).load();
    return `data:font/sfnt;base64,${toBase64(subset)}`;
  }
}
