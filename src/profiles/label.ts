// The size of label stock, in millimetres and in dots.

/** Millimetres or inches, such as `'40mm'` or `'4in'`. */
export type LabelLength = `${number}mm` | `${number}in`;

/**
 * The labels that are loaded in a label printer.
 *
 * @example
 * ```ts
 * import { resolveProfile } from 'thermal-receipt';
 *
 * const profile = resolveProfile({ extends: 'generic-zpl', label: { width: '40mm', height: '30mm' } });
 * ```
 */
export interface Label {
  /** Across the roll, without the backing paper. */
  width: LabelLength;
  /** Along the roll, without the gap. */
  height: LabelLength;
  /**
   * How the printer finds the next label: by the gap between two labels, by a black mark on the back, or not at all.
   * @default 'gap'
   */
  media?: 'gap' | 'mark' | 'continuous';
  /**
   * The length of the gap or of the black mark. ZPL printers measure it themselves.
   * @default '3mm'
   */
  gap?: LabelLength;
  /**
   * A white border on all four sides.
   * @default '0mm'
   */
  margin?: LabelLength;
  /**
   * Degrees by which the content is turned clockwise. At 90 and 270, lines run along the label's height.
   * @default 0
   */
  rotate?: 0 | 90 | 180 | 270;
}

interface Stock {
  dpi: number;
  label?: Label;
}

const MM_PER_INCH = 25.4;

/** A head that is said to have 203 dots to the inch has exactly 8 to the millimetre. */
export function dotsPerMm({ dpi }: Stock): number {
  return dpi === 203 ? 8 : dpi / MM_PER_INCH;
}

export function millimetresOf(length: LabelLength): number {
  return parseFloat(length) * (length.endsWith('in') ? MM_PER_INCH : 1);
}

export function labelDots(length: LabelLength, stock: Stock): number {
  return Math.round(millimetresOf(length) * dotsPerMm(stock));
}

/** The dots in which content is laid out: inside the margins, and before it is turned. It is undefined on a roll. */
export function printableSize(stock: Stock): { width: number; height: number } | undefined {
  if (!stock.label) return undefined;
  const { width, height, margin = '0mm', rotate = 0 } = stock.label;
  const [across, along] = [width, height].map((side) => labelDots(side, stock) - 2 * labelDots(margin, stock));
  return rotate % 180 ? { width: along, height: across } : { width: across, height: along };
}

/** The most dots that the content of one label may be tall. It is undefined on a roll. */
export function printableHeight(stock: Stock): number | undefined {
  return printableSize(stock)?.height;
}
