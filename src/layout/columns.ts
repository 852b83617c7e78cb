/** What a column asks for, in characters of font A. */
export interface ColumnNeed {
  /** Its widest character, its widest word or price, and its widest line. */
  least: number;
  min: number;
  max: number;
  /** Its widest price, which breaks only after everything else has. */
  price: number;
  /** The width that the table gives it, if any. */
  fixed: number | undefined;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Shares `total` among the columns, or returns undefined if not even one character each fits.
 *
 * Columns grow through a series of aims, and the narrowest one that is short of the aim always grows first. So
 * prices are whole before any word is, and short words are whole before long ones.
 */
export function shareColumns(needs: ColumnNeed[], total: number): number[] | undefined {
  const widths = needs.map((need) => Math.max(1, need.least));
  let spare = total - sum(widths);
  if (spare < 0) return undefined;

  const growTo = (aim: (need: ColumnNeed) => number): void => {
    for (const aims = needs.map(aim); spare > 0; spare--) {
      let narrowest = -1;
      for (let i = 0; i < widths.length; i++)
        if (widths[i] < aims[i] && (narrowest < 0 || widths[i] < widths[narrowest])) narrowest = i;
      if (narrowest < 0) return;
      widths[narrowest]++;
    }
  };
  growTo((need) => need.price);
  growTo((need) => need.fixed ?? 0);
  growTo((need) => need.fixed ?? need.min);
  growTo((need) => need.fixed ?? need.max);

  // What is left goes to the column that reads most like a description.
  const claim = (need: ColumnNeed): number =>
    (need.fixed === undefined ? 2e9 : 0) + (need.price < need.max ? 1e9 : 0) + need.max;
  const claims = needs.map(claim);
  widths[claims.indexOf(Math.max(...claims))] += spare;
  return widths;
}
