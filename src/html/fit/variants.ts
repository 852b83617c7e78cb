// Changes the layout in the frame to one of the variants that the search compares, and back.
import type { Work } from '../../support/slices.js';
import { type Override, TrialStyles } from '../css/trial-styles.js';
import type { TextRun } from '../geometry/measure.js';
import { canStack, type ItemTable, itemTablesOf, setColumns, withRoomForNames } from './columns.js';
import { TextEditor } from './keep-together.js';
import { type FitInput, geometryOf, type Layout, pageAtLeast, placeOnPaper } from './layout.js';
import { SMALLEST_TEXT } from './rules.js';
import { withoutWidths, withWholeLines } from './sizes.js';
import { gapsOf, withGaps, withoutLeading, withoutPadding } from './spacing.js';
import type { Table } from './tables.js';
import { drawnSizeOf, fontSizeOf, READABLE, type TextMeter, textOf } from './text-metrics.js';
import { generatedAmountsOf, type Unit } from './units.js';
import { pixelsAcross } from './view.js';

/** Every variant keeps amounts and words whole and cells apart. Each level also has the changes of those before it. */
export interface Variant {
  level: 'unpadded' | 'released' | 'stacked';
  /** From `released` on, the page is at least this many pixels wide. It is wider if its content needs that. */
  width?: number;
}

/** Enlarging small print can widen the page, which makes the print smaller again. This many rounds settle that. */
const SIZING_ROUNDS = 3;
/** Small print is enlarged by this factor more than it needs, so that rounding does not leave it too small. */
const SIZE_RESERVE = 1.02;

/** The size that half of all characters have or exceed. */
function bodySizeOf(runs: TextRun[]): number {
  const sizes = runs.map((run) => [fontSizeOf(run), textOf(run).trim().length]).sort(([a], [b]) => b - a);
  let remaining = sizes.reduce((sum, [, length]) => sum + length, 0) / 2;
  return sizes.find(([, length]) => (remaining -= length) <= 0)?.[0] ?? SMALLEST_TEXT;
}

export class Variants {
  /** In pixels, before any scaling. */
  readonly bodySize: number;
  readonly canStack: boolean;
  readonly #input: FitInput;
  readonly #editor: TextEditor;
  readonly #itemTables: ItemTable[];
  readonly #overrides: Record<Variant['level'], Override[]>;
  readonly #roomForNames: Map<ItemTable, Override[]>;
  /** For each element with text, its font size and the size at which it is drawn. */
  readonly #fontSizes: Map<Element, { own: number; drawn: number }>;
  readonly #writtenShrink: number;
  readonly #styles: TrialStyles;

  /** It reads all that it needs now, while the frame has the template as written. */
  constructor(input: FitInput, written: Layout, tables: Table[], units: Unit[], meter: TextMeter) {
    const { inks, paper, styles, tree } = input;
    const runs = written.geometry.runs.filter((run) => READABLE.test(textOf(run)));
    this.#input = input;
    this.#editor = new TextEditor(units, meter);
    this.#itemTables = itemTablesOf(tables);
    this.#fontSizes = new Map(
      runs.map((run) => [run.ink.paint.element, { own: fontSizeOf(run), drawn: drawnSizeOf(run) }]),
    );
    this.#writtenShrink = written.view.shrink;
    this.bodySize = bodySizeOf(runs);
    this.canStack = this.#itemTables.some(canStack);

    const unpadded: Override[] = [
      [tree.ancestors[0], 'min-width:0'],
      ...withWholeLines(written.geometry.runs, inks),
      ...withoutPadding(inks, tables),
      ...(written.isTooTall ? withoutLeading(inks) : []),
      ...withGaps(tables, inks, meter),
      ...generatedAmountsOf(input.paints).map(({ element }): Override => [element, 'white-space:nowrap']),
    ];
    const released = [
      ...unpadded,
      ...tree.ancestors.map((element): Override => [element, 'width:auto']),
      ...withoutWidths(inks, tables, pixelsAcross(paper)),
    ];
    const stacked = [...released, ...this.#itemTables.filter(canStack).flatMap((table) => gapsOf(table, meter))];
    this.#overrides = { unpadded, released, stacked };
    this.#roomForNames = new Map(this.#itemTables.map((table) => [table, withRoomForNames(table, meter)]));
    this.#styles = new TrialStyles(styles);
  }

  /** Gives the frame the template as written again. */
  restore(): void {
    this.#styles.clear();
    this.#styles.apply();
    this.#editor.restore();
  }

  *layOut({ level, width }: Variant): Work<Layout> {
    const styles = this.#styles;
    styles.clear();
    this.#editor.keepTogether();
    styles.overrideAll(this.#overrides[level]);
    yield;
    if (level === 'unpadded') {
      this.#enlargeSmallPrint(this.#writtenShrink);
      for (const overrides of this.#roomForNames.values()) styles.overrideAll(overrides);
    } else yield* this.#sizePage(width, level === 'stacked');
    styles.apply();
    this.#editor.fillTypedRules();
    const layout = yield* placeOnPaper(this.#input, yield* geometryOf(this.#input), styles);
    // Placing it may have widened the page, which gives typed rules more room.
    if (!this.#editor.fillTypedRules()) return layout;
    return yield* placeOnPaper(this.#input, yield* geometryOf(this.#input), styles);
  }

  /**
   * Enlarges small print until it is legible on paper, but not beyond the body text. Returns its new size, or 0 if
   * there is none.
   */
  #enlargeSmallPrint(shrink: number): number {
    const least = Math.min((SMALLEST_TEXT * SIZE_RESERVE) / shrink, Math.max(this.bodySize, SMALLEST_TEXT));
    const small = [...this.#fontSizes].filter(([, { drawn }]) => drawn < least);
    for (const [element, { own, drawn }] of small)
      this.#styles.override(element, `font-size:${(least * own) / drawn}px`);
    return small.length ? least : 0;
  }

  /** Makes the page as wide as its words and amounts need, and at least `given` pixels. */
  *#sizePage(given: number | undefined, stacks: boolean): Work {
    const [styles, { paper, tree }] = [this.#styles, this.#input];
    const [page] = tree.ancestors;
    const paperWidth = pixelsAcross(paper);
    let width = Math.max(given ?? 0, paperWidth);
    let enlarged: number | undefined;
    for (let round = 0; round < SIZING_ROUNDS; round++) {
      const before = enlarged;
      enlarged = this.#enlargeSmallPrint(paperWidth / width);
      if (enlarged === before) break;
      for (const [table, roomForNames] of this.#roomForNames) {
        const isStacked = stacks && canStack(table);
        if (isStacked || !table.native) setColumns(table, isStacked, styles);
        // A page of a given width is the last resort, and cannot afford more room than the names need.
        if (!isStacked && given === undefined) styles.overrideAll(roomForNames);
      }
      styles.override(page, 'width:min-content');
      styles.apply();
      width = Math.max(width, Math.ceil(page.getBoundingClientRect().width));
      yield;
    }
    styles.override(page, `width:auto;${pageAtLeast(width, page)}`);
  }
}
