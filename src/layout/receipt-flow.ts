import { checkLimit, checkPaperLength } from '../receipt/limits.js';
import { attachOrigin, recordOrigin, originOf } from '../receipt/origins.js';
import type { Receipt } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import { Flow } from './flow.js';
import { isNative, type Item, lengthOf, type Placed } from './items.js';
import { PackedLines } from './packed-lines.js';
import { drawn, mustBeDrawn } from './paint.js';
import type { Scope } from './scope.js';

/** The outermost flow: all of a receipt, with its copies. */
export class ReceiptFlow extends Flow {
  readonly #entries: (Placed | PackedLines)[] = [];
  readonly #copies: number;
  readonly #scope: Scope;
  #station = 'receipt';
  #isUncut = false;

  constructor(copies: number, scope: Scope) {
    super();
    this.#copies = copies;
    this.#scope = scope;
  }

  protected override keep(item: Placed): void {
    checkPaperLength(this.length, this.#copies);
    this.#followCuts(item);
    if (item.type === 'line' && !item.upsideDown && isNative(item)) return this.#openLines().add(item);
    this.#entries.push(mustBeDrawn(item) ? recordOrigin(item, this.#scope.warnings.currentElement) : item);
    // A cut or a beep takes no paper, so the length alone would let a job have any number of them.
    if (this.#copies > 1) checkLimit('nodes', this.#entries.length * this.#copies, 'The receipt, with its copies,');
  }

  /** Draws what the printer cannot print itself, and ends the receipt. The result can be iterated many times. */
  *finish(cut: Receipt['cut'] = 'partial'): Work<Iterable<Item>> {
    yield* this.#draw();
    const entries = this.#entries as (Item | PackedLines)[];
    // The closing cut comes before any presenter step at the end.
    if (this.#isUncut && cut !== 'none')
      entries.splice(entries.findLastIndex(({ type }) => type !== 'presenter') + 1, 0, { type: 'cut', mode: cut });
    if (!entries.length) this.#scope.warnings.add('empty', 'The receipt has nothing to print.');
    return { [Symbol.iterator]: () => itemsOf(entries, this.#copies) };
  }

  *#draw(): Work {
    const { warnings, profile } = this.#scope;
    for (const [index, entry] of this.#entries.entries()) {
      if (entry.type === 'lines' || !mustBeDrawn(entry)) continue;
      warnings.currentElement = originOf(entry);
      try {
        const item = yield* drawn(entry, profile.width, this.#scope);
        this.#entries[index] = item;
        checkPaperLength((this.length += lengthOf(item) - lengthOf(entry)), this.#copies);
      } catch (error) {
        throw attachOrigin(error, entry);
      }
      yield;
    }
    warnings.currentElement = undefined;
  }

  #followCuts(item: Placed): void {
    if (item.type === 'station') this.#station = item.station;
    else if (item.type === 'cut') this.#isUncut = false;
    else if (this.#station !== 'journal')
      this.#isUncut ||= lengthOf(item) > 0 || item.type === 'raw' || item.type === 'logo' || item.type === 'mark';
  }

  #openLines(): PackedLines {
    const last = this.#entries.at(-1);
    if (last?.type === 'lines' && !last.isFull) return last;
    const lines = new PackedLines(last?.type === 'lines' ? last : undefined);
    this.#entries.push(lines);
    return lines;
  }
}

function* itemsOf(entries: (Item | PackedLines)[], copies: number): Generator<Item> {
  for (let copy = 0; copy < copies; copy++)
    for (const entry of entries) {
      if (entry.type === 'lines') yield* entry.unpack();
      // One sale opens the drawer once, however many copies it has.
      else if (copy === 0 || entry.type !== 'drawer') yield entry;
    }
}
