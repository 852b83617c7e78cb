import type { Profile } from '../../profiles/types.js';
import { CELL_SCRIPT, isWide, RIGHT_TO_LEFT } from '../characters.js';
import { reliableUpperHalf } from './code-pages.js';
import { doubleByteTable } from './double-byte.js';

/** Printers neither combine marks nor reorder text, so characters that need either are drawn even if a page has them. */
function standsAlone(character: string): boolean {
  // The commonest characters skip the Unicode patterns below, which take milliseconds to compile.
  if (/[\xa3\xc0-\u024f\u20ac]/.test(character)) return true;
  return (
    CELL_SCRIPT.test(character) &&
    !RIGHT_TO_LEFT.test(character) &&
    !isWide(character) &&
    !/[\p{M}\p{C}\p{Z}\ufffd]/u.test(character)
  );
}

/** Looks up each character in a model's code pages on first use, since a full index would delay the first receipt. */
class PageIndex {
  readonly #tables: string[];
  /** Only characters of the tables are cached, so the cache cannot grow without bound. */
  readonly #found = new Map<number, Uint8Array | null>();

  constructor(names: string[]) {
    this.#tables = names.map(reliableUpperHalf);
  }

  /** Returns the character's byte in each page, with 0 where a page lacks it, or undefined if no page has it. */
  get(code: number): Uint8Array | undefined {
    const known = this.#found.get(code);
    if (known !== undefined) return known ?? undefined;
    const character = String.fromCharCode(code);
    if (code < 0x80 || !this.#tables.some((table) => table.includes(character))) return undefined;
    const byteIn = (table: string): number => (table.includes(character) ? 128 + table.indexOf(character) : 0);
    this.#found.set(code, standsAlone(character) ? Uint8Array.from(this.#tables, byteIn) : null);
    return this.get(code);
  }
}

const indexes = new WeakMap<Profile['codePages'], PageIndex>();

/** The characters that one model prints with its own fonts. */
export class Repertoire {
  /** The model's number for each page. */
  readonly pageNumbers: number[];
  readonly singleByte: PageIndex;
  readonly #doubleByte: Profile['doubleByte'];

  constructor({ codePages, doubleByte }: Profile) {
    this.pageNumbers = Object.values(codePages);
    this.singleByte = indexes.get(codePages) ?? new PageIndex(Object.keys(codePages));
    indexes.set(codePages, this.singleByte);
    this.#doubleByte = doubleByte;
  }

  /** Whether the printer's single-byte font has every character, in which case the text needs no normalising. */
  hasAll(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || (code > 0x7e && !this.singleByte.get(code))) return false;
    }
    return true;
  }

  doubleByteCode(code: number): number | undefined {
    return this.#doubleByte === 'none' ? undefined : doubleByteTable(this.#doubleByte).get(code);
  }
}
