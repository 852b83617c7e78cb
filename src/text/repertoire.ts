import type { Profile } from '../profiles/types.js';
import { CELL_SCRIPT, isWide, RIGHT_TO_LEFT } from './characters.js';
import { reliableUpperHalf } from './code-pages.js';
import { doubleByteTable } from './double-byte.js';

/** Printers neither compose marks nor reorder, so such characters are drawn even where a page has them. */
function standsAlone(character: string): boolean {
  return (
    CELL_SCRIPT.test(character) &&
    !RIGHT_TO_LEFT.test(character) &&
    !isWide(character) &&
    !/[\p{M}\p{C}\p{Z}\ufffd]/u.test(character)
  );
}

/** The characters that one model prints with its own fonts. */
export class Repertoire {
  static readonly #byPages = new WeakMap<Profile['codePages'], Map<number, Uint8Array>>();

  /** The model's number for each page. */
  readonly pageNumbers: number[];
  /** For a character's code, its byte in each page, or 0. */
  readonly singleByte: Map<number, Uint8Array>;
  readonly #doubleByte: Profile['doubleByte'];

  constructor({ codePages, doubleByte }: Profile) {
    this.pageNumbers = Object.values(codePages);
    this.singleByte = Repertoire.#byPages.get(codePages) ?? Repertoire.#index(codePages);
    this.#doubleByte = doubleByte;
  }

  static #index(codePages: Profile['codePages']): Map<number, Uint8Array> {
    const names = Object.keys(codePages);
    const index = new Map<number, Uint8Array>();
    names.forEach((name, page) => {
      const table = reliableUpperHalf(name);
      for (let i = 127; i >= 0; i--) {
        const code = table.charCodeAt(i);
        if (!index.has(code) && code > 0x7f && standsAlone(table[i])) index.set(code, new Uint8Array(names.length));
        const bytes = index.get(code);
        if (bytes) bytes[page] = 128 + i;
      }
    });
    Repertoire.#byPages.set(codePages, index);
    return index;
  }

  /** Whether every character is one narrow cell of the printer's, with nothing to normalise. */
  hasAll(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || (code > 0x7e && !this.singleByte.has(code))) return false;
    }
    return true;
  }

  doubleByteCode(code: number): number | undefined {
    return this.#doubleByte === 'none' ? undefined : doubleByteTable(this.#doubleByte).get(code);
  }
}
