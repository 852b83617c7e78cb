import { checkLimit, checkPaperLength } from '../receipt/limits.js';
import { attachOrigin, recordOrigin, originOf } from '../receipt/origins.js';
import type { CutBlock, Receipt } from '../receipt/types.js';
import type { Work } from '../support/slices.js';
import type { SignReplacer } from '../text/raster/signs.js';
import { Flow } from './flow.js';
import { isNative, type Item, lengthOf, type Line, type Placed } from './items.js';
import { PackedLines } from './packed-lines.js';
import { drawn, mustBeDrawn } from './paint.js';
import { type Scope, warnUnsupported } from './scope.js';

/** The outermost flow: all of a receipt, with its copies. */
export class ReceiptFlow extends Flow {
  readonly #entries: (Placed | PackedLines)[] = [];
  readonly #copies: number;
  readonly #scope: Scope;
  #station = 'receipt';
  #isUncut = false;
  #signs: SignReplacer | undefined;

  constructor(copies: number, scope: Scope) {
    super();
    this.#copies = copies;
    this.#scope = scope;
  }

  protected override keep(item: Placed): void {
    checkPaperLength(this.length, this.#copies);
    this.#followCuts(item);
    if (item.type === 'cut') this.#checkCutter(item.mode);
    if (item.type === 'line' && !item.upsideDown && isNative(item)) return this.#openLines().add(item);
    this.#entries.push(mustBeDrawn(item) ? recordOrigin(item, this.#scope.warnings.currentElement) : item);
    // A cut or a beep takes no paper, so the length alone would let a job have any number of them.
    if (this.#copies > 1) checkLimit('nodes', this.#entries.length * this.#copies, 'The receipt, with its copies,');
  }

  /** Draws what the printer cannot print itself, and ends the receipt. The result can be iterated many times. */
  *finish(cut: Receipt['cut']): Work<Iterable<Item>> {
    yield* this.#draw();
    const entries = this.#entries as (Item | PackedLines)[];
    // The closing cut comes before any presenter step at the end.
    if (this.#isUncut && cut !== 'none') {
      this.#checkCutter(cut);
      entries.splice(entries.findLastIndex(({ type }) => type !== 'presenter') + 1, 0, { type: 'cut', mode: cut });
    }
    if (!entries.length) this.#scope.warnings.add('empty', 'The receipt has nothing to print.');
    return { [Symbol.iterator]: () => itemsOf(entries, this.#copies) };
  }

  *#draw(): Work {
    const { warnings, profile } = this.#scope;
    for (const [index, entry] of this.#entries.entries()) {
      if (entry.type === 'lines' || !mustBeDrawn(entry)) continue;
      warnings.currentElement = originOf(entry);
      try {
        const item = this.#withSigns(entry) ?? (yield* drawn(entry, profile.width, this.#scope));
        this.#entries[index] = item;
        checkPaperLength((this.length += lengthOf(item) - lengthOf(entry)), this.#copies);
      } catch (error) {
        throw attachOrigin(error, entry);
      }
      yield;
    }
    warnings.currentElement = undefined;
  }

  /** Returns a line as text with only its signs in dots, if signs are all that the printer lacks for it. */
  #withSigns(item: Placed): Line | undefined {
    if (item.type !== 'line') return undefined;
    const { abilities, profile, repertoire, typesetter, rasterizer } = this.#scope;
    this.#signs ??= rasterizer().signReplacer({
      ...abilities,
      // A raw block may have defined characters or a picture of its own, and new definitions would erase those.
      definesGlyphs: this.#entries.some(({ type }) => type === 'raw') ? undefined : abilities.definesGlyphs,
      repertoire,
      impact: profile.impact,
      plainStyle: (font) => typesetter.styleOf({ font }),
    });
    const runs = this.#signs.replace(item.runs);
    return runs && { ...item, runs };
  }

  /** Warns if the model cannot cut in the mode that was named. A cut without a mode suits every model. */
  #checkCutter(mode: CutBlock['mode']): void {
    const { cutter } = this.#scope.profile;
    if (!mode || cutter === mode || cutter === 'both') return;
    const consequence = cutter === 'none' ? 'the paper is only fed for tearing off' : `the cut is ${cutter}`;
    warnUnsupported(this.#scope, `${mode} cut`, consequence);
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
