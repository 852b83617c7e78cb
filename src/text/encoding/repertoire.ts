import type { Profile } from '../../profiles/types.js';
import { CELL_SCRIPT, isWide, RIGHT_TO_LEFT } from '../characters.js';
import { loadCodePages } from '../load.js';
import { doubleByteTable } from './double-byte.js';
import { checkPageName, westernUpperHalf } from './western-pages.js';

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
  /** The model's number for each page. */
  readonly pageNumbers: number[] = [];
  readonly #tables: string[] = [];
  /** Only characters of the tables are cached, so the cache cannot grow without bound. */
  readonly #found = new Map<number, Uint8Array | null>();

  /** It covers those pages for which `tableOf` has a table. */
  constructor(codePages: Profile['codePages'], tableOf: (name: string) => string | undefined) {
    for (const [name, number] of Object.entries(codePages)) {
      checkPageName(name);
      const table = tableOf(name);
      if (!table) continue;
      this.#tables.push(table);
      this.pageNumbers.push(number);
    }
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

const indexes = new WeakMap<Profile['codePages'], { western: PageIndex; all?: PageIndex }>();

/** The characters that one model prints with its own fonts. Each job needs a repertoire of its own. */
export class Repertoire {
  /**
   * The pages that the job may use. These are the Western ones, until a character is found only in another. So the
   * bytes of a job do not depend on whether the other tables happen to be loaded.
   */
  singleByte: PageIndex;
  readonly #indexes: { western: PageIndex; all?: PageIndex };
  readonly #codePages: Profile['codePages'];
  readonly #pageCount: number;
  readonly #doubleByte: Profile['doubleByte'];

  /** A caller that cannot wait for a part to load passes `reliableUpperHalf`, and gets all pages from the start. */
  constructor({ codePages, doubleByte }: Profile, allTables?: (name: string) => string) {
    this.#indexes = indexes.get(codePages) ?? { western: new PageIndex(codePages, westernUpperHalf) };
    indexes.set(codePages, this.#indexes);
    this.singleByte = allTables ? (this.#indexes.all ??= new PageIndex(codePages, allTables)) : this.#indexes.western;
    this.#codePages = codePages;
    this.#pageCount = Object.keys(codePages).length;
    this.#doubleByte = doubleByte;
  }

  /**
   * Whether the printer's single-byte font has every character, in which case the text needs no normalising.
   * It throws `NotLoaded` if it has to look in pages whose tables are not there yet.
   */
  hasAll(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || (code > 0x7e && !this.singleByte.get(code) && !this.#isInOtherPages(code))) return false;
    }
    return true;
  }

  doubleByteCode(code: number): number | undefined {
    return this.#doubleByte === 'none' ? undefined : doubleByteTable(this.#doubleByte).get(code);
  }

  #isInOtherPages(code: number): boolean {
    const hasOthers = this.#pageCount > this.singleByte.pageNumbers.length;
    if (!hasOthers || !standsAlone(String.fromCharCode(code))) return false;
    const all = (this.#indexes.all ??= new PageIndex(this.#codePages, loadCodePages.now().reliableUpperHalf));
    if (!all.get(code)) return false;
    this.singleByte = all;
    return true;
  }
}
