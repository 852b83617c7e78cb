// Fits a template to the paper: it tries a few layouts, and keeps the one that reads best.
import { checkLimit } from '../../receipt/limits.js';
import type { Work } from '../../support/slices.js';
import type { FrameWindow } from '../page/frame.js';
import { heightOf, widthOf } from '../page/tree.js';
import { findCollisions } from './collisions.js';
import type { FitInput, Layout } from './layout.js';
import { EASY_TEXT, type Fault, penaltyOf, reportFaults, SMALLEST_TEXT } from './rules.js';
import { hasOverflow } from './sizes.js';
import { findMisaligned, findTables, type Table } from './tables.js';
import { drawnSizeOf, READABLE, TextMeter, textOf } from './text-metrics.js';
import { paragraphsOf, UnitFinder } from './units.js';
import { type Variant, Variants } from './variants.js';
import { pixelsAcross } from './view.js';

/** The text's size is raised to these powers, and divided by the paper's length. Size counts most while it is small. */
const [WEIGHT_OF_SMALL_SIZE, WEIGHT_OF_EASY_SIZE] = [4, 2];
/** A layout in which something sticks out of its box has only this share of its merit. */
const MERIT_WITH_OVERFLOW = 0.5;
/** A layout that changes more must be this much better, so that the template's design is not given up for little. */
const WORTH_A_CHANGE = 1.1;
/** How many page widths are tried to fill a label. Each halves the range, so three leave about a tenth of it. */
const LABEL_ROUNDS = 3;

interface Candidate extends Layout {
  /** Undefined for the template as written. */
  variant?: Variant;
  faults: Fault[];
  /** Whether something sticks out of its box. It is measured only for variants. */
  overflows?: boolean;
}

function findSmallText({ geometry, view }: Layout): Fault[] {
  return geometry.runs.flatMap((run): Fault[] => {
    // The browser rounds font sizes, so a hundredth of a pixel is no fault.
    const lack = SMALLEST_TEXT - drawnSizeOf(run) * view.shrink - 0.01;
    if (lack <= 0 || !READABLE.test(textOf(run))) return [];
    return [{ rule: 'small', element: run.ink.paint.element, text: textOf(run), severity: lack }];
  });
}

/** All faults but split amounts and words, which only the template as written can have. */
function* findFaults(layout: Layout, { inks }: FitInput, tables: Table[], meter: TextMeter): Work<Fault[]> {
  const collisions = yield* findCollisions(layout.geometry.runs, inks, meter);
  return [...collisions, ...findMisaligned(tables), ...findSmallText(layout)];
}

/** How well a layout reads apart from its faults. More is better. */
function meritOf({ view, overflows }: Candidate, bodySize: number): number {
  const size = (bodySize * view.shrink) / EASY_TEXT;
  const merit = size ** (size < 1 ? WEIGHT_OF_SMALL_SIZE : WEIGHT_OF_EASY_SIZE) / (heightOf(view) * view.shrink);
  return overflows ? merit * MERIT_WITH_OVERFLOW : merit;
}

/** The rules come first. The template as written is given up only for a layout that breaks fewer of them. */
function isBetter(candidate: Candidate, best: Candidate, bodySize: number): boolean {
  const difference = penaltyOf(candidate.faults) - penaltyOf(best.faults);
  if (difference || !best.variant) return difference < 0;
  return meritOf(candidate, bodySize) > WORTH_A_CHANGE * meritOf(best, bodySize);
}

class Search {
  readonly #input: FitInput;
  readonly #variants: Variants;
  readonly #tables: Table[];
  readonly #meter: TextMeter;
  #best: Candidate;
  /** The variant that the frame has now. */
  #shown: Variant | undefined;

  constructor(input: FitInput, written: Candidate, variants: Variants, tables: Table[], meter: TextMeter) {
    this.#input = input;
    this.#best = written;
    this.#variants = variants;
    this.#tables = tables;
    this.#meter = meter;
  }

  /** Leaves the best layout in the frame. */
  *run(): Work<Candidate> {
    yield* this.#tryVariants();
    const { variant } = this.#best;
    if (!variant) this.#variants.restore();
    else if (variant !== this.#shown) yield* this.#variants.layOut(variant);
    return this.#best;
  }

  /** Goes from the smallest change to the largest, and skips those that are not needed. */
  *#tryVariants(): Work {
    const { bodySize, canStack } = this.#variants;
    const isSound = (): boolean => !this.#best.faults.length;
    const unpadded = yield* this.#try({ level: 'unpadded' });
    if (isSound() && unpadded.view.shrink === 1 && !unpadded.overflows) return;

    const released = yield* this.#try({ level: 'released' });
    if (released.isTooTall) yield* this.#fillLabel(released);
    const isEasy = bodySize * this.#best.view.shrink >= Math.min(EASY_TEXT, bodySize);
    if (canStack && !(isSound() && isEasy)) yield* this.#try({ level: 'stacked' });

    // Whatever else makes text collide, the widest page that stays legible has the most room for it.
    const width = Math.floor((pixelsAcross(this.#input.paper) * bodySize) / SMALLEST_TEXT);
    if (!isSound()) yield* this.#try({ level: 'released', width });
  }

  /** A wider page is scaled down more, but has fewer lines. The best width fills the label in both directions. */
  *#fillLabel(tooTall: Candidate): Work {
    let [narrow, wide] = [tooTall.width, widthOf(tooTall.view)];
    for (let round = 0; round < LABEL_ROUNDS; round++) {
      const width = Math.round((narrow + wide) / 2);
      if ((yield* this.#try({ level: 'released', width })).isTooTall) narrow = width;
      else wide = width;
    }
  }

  *#try(variant: Variant): Work<Candidate> {
    const layout = yield* this.#variants.layOut(variant);
    this.#shown = variant;
    const faults = yield* findFaults(layout, this.#input, this.#tables, this.#meter);
    const candidate = { ...layout, variant, faults, overflows: hasOverflow(layout.geometry.runs, this.#tables) };
    if (isBetter(candidate, this.#best, this.#variants.bodySize)) this.#best = candidate;
    return candidate;
  }
}

/**
 * Leaves the frame with the best layout, and reports the rules that it still breaks. If the template as written breaks
 * no rule, nothing else is tried.
 */
export function* fitToPaper(input: FitInput, written: Layout): Work<Layout> {
  // A receipt that is too long is refused before the work of checking it.
  checkLimit('dots', Math.ceil(heightOf(written.view) * written.view.scale));
  const meter = new TextMeter(input.tree.root.ownerDocument.defaultView as FrameWindow);
  const finder = new UnitFinder(meter, pixelsAcross(input.paper));
  const paragraphs = paragraphsOf(written.geometry.runs);
  const tables = yield* findTables(input.paints);
  const splits = yield* finder.findSplits(paragraphs, written.view.shrink);
  const faults = [
    ...splits,
    ...finder.findSplitGenerated(input.paints),
    ...(yield* findFaults(written, input, tables, meter)),
  ];
  if (!faults.length) return written;

  const variants = new Variants(input, written, tables, yield* finder.unitsOf(paragraphs), meter);
  const best = yield* new Search(input, { ...written, faults }, variants, tables, meter).run();
  reportFaults(best.faults, best.isTooTall, input.warnings);
  return best;
}
