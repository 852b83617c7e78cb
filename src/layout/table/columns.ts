/** The widths that a column's content needs, in characters of font A. */
export interface ColumnConstraint {
  /** Its widest character, its widest word or price, and its widest line. */
  least: number;
  min: number;
  max: number;
  /** The part of `min` that is for words, not for pictures. */
  word: number;
  /** Its widest price, which breaks only after everything else has. */
  price: number;
  /** The width that the table gives it, if any. */
  fixed: number | undefined;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** In characters. A column whose longest word must break anyway still gets this width, so that its other words do not. */
const LONG_WORD = 12;

/** More than any column's width, so that a criterion with this weight is decided before the width is. */
const OUTWEIGHS_WIDTH = 1e9;

export const unbrokenWidth = (need: ColumnConstraint): number => Math.max(need.word, need.price);

/** How many characters columns of these widths lack to keep all their words and prices whole. */
export function shortfall(needs: ColumnConstraint[], widths: number[]): number {
  return sum(needs.map((need, i) => Math.max(0, unbrokenWidth(need) - widths[i])));
}

/**
 * Shares `total` characters among columns. They start at their least widths and grow towards each aim in turn. The
 * narrowest column that is short of the aim grows first, so figures are whole before names are.
 */
export function growColumns<T extends { least: number }>(
  needs: T[],
  total: number,
  ...aims: ((need: T) => number)[]
): number[] {
  const widths = needs.map((need) => Math.max(1, need.least));
  let spare = total - sum(widths);
  for (const aim of aims)
    for (const wanted = needs.map(aim); spare > 0; spare--) {
      let narrowest = -1;
      for (let i = 0; i < widths.length; i++)
        if (widths[i] < wanted[i] && (narrowest < 0 || widths[i] < widths[narrowest])) narrowest = i;
      if (narrowest < 0) break;
      widths[narrowest]++;
    }
  return widths;
}

/** Overrides the table's given widths where they would split a word, with room from the columns that can spare it. */
function widenForSplitWords(needs: ColumnConstraint[], widths: number[], total: number): void {
  const fair = growColumns(
    needs,
    total,
    (need) => need.price,
    (need) => need.word,
  );
  const unused = (i: number): number => Math.max(0, widths[i] - Math.max(fair[i], needs[i].max));
  for (const [column, { word }] of needs.entries()) {
    const aim = fair[column] >= word ? word : Math.min(fair[column], LONG_WORD);
    for (; widths[column] < aim; widths[column]++) {
      // Unused room is taken first, and then room whose loss only makes lines wrap.
      const surpluses = widths.map((width, i) => unused(i) * total + width - fair[i]);
      widths[surpluses.indexOf(Math.max(...surpluses))]--;
    }
  }
}

/**
 * Shares `total` among the columns, or returns undefined if not even one character each fits. Prices are whole before
 * any word is, and short words are whole before long ones.
 */
export function sizeColumns(needs: ColumnConstraint[], total: number): number[] | undefined {
  const widths = growColumns(
    needs,
    total,
    (need) => need.price,
    (need) => need.fixed ?? 0,
    (need) => need.fixed ?? need.min,
    (need) => need.fixed ?? need.max,
  );
  const spare = total - sum(widths);
  if (spare < 0) return undefined;

  // The spare room goes to the description: the widest column that has no given width and is not all prices.
  const claim = (need: ColumnConstraint): number =>
    (need.fixed === undefined ? 2 * OUTWEIGHS_WIDTH : 0) + (need.price < need.max ? OUTWEIGHS_WIDTH : 0) + need.max;
  const claims = needs.map(claim);
  widths[claims.indexOf(Math.max(...claims))] += spare;
  if (shortfall(needs, widths)) widenForSplitWords(needs, widths, total);
  return widths;
}
