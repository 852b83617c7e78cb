import type { Item } from '../layout/items.js';
import type { Repertoire } from '../text/encoding/repertoire.js';

function collect(items: Iterable<Item>, repertoire: Repertoire, found: Uint8Array[]): void {
  for (const item of items) {
    if (item.type === 'page') for (const area of item.areas) collect(area.items, repertoire, found);
    if (item.type !== 'line') continue;
    for (const { text, kind, glyph, dots } of item.runs)
      for (let i = 0; kind === 'narrow' && !glyph && !dots && i < text.length; i++)
        if (text.charCodeAt(i) > 0x7f) found.push(repertoire.singleByte.get(text.charCodeAt(i)) as Uint8Array);
  }
}

/**
 * Picks the code pages for a whole job. At each switch it takes the page that covers the most characters in a row,
 * which gives the fewest switches.
 */
export class CodePagePlanner {
  /** For each character above ASCII, in order: its byte in each page. */
  readonly #characters: Uint8Array[] = [];
  readonly #pageNumbers: number[];
  #next = 0;
  #page = 0;

  constructor(items: Iterable<Item>, repertoire: Repertoire) {
    collect(items, repertoire, this.#characters);
    this.#pageNumbers = repertoire.singleByte.pageNumbers;
  }

  /** The number of the page that the last byte belongs to. */
  get pageNumber(): number {
    return this.#pageNumbers[this.#page];
  }

  /** The byte of the job's next character above ASCII. */
  nextByte(): number {
    const at = this.#next++;
    if (at === 0 || !this.#characters[at][this.#page]) {
      const ends = this.#pageNumbers.map((_, page) => {
        let end = at;
        while (end < this.#characters.length && this.#characters[end][page]) end++;
        return end;
      });
      this.#page = ends.indexOf(Math.max(...ends));
    }
    return this.#characters[at][this.#page];
  }
}
