// Floats print in one table row with the line that they stand on.
import type { Block, Length } from '../receipt/types.js';
import { isPercent } from './attributes.js';
import { cellOf } from './cell.js';
import type { Context } from './context.js';
import type { Declarations } from './css.js';

export interface Float {
  side: 'left' | 'right';
  blocks: Block[];
  width?: Length;
}

export function floatSide({ float }: Declarations, { dir }: Context): Float['side'] | undefined {
  if (float === 'left' || float === 'right') return float;
  if (float !== 'inline-start' && float !== 'inline-end') return undefined;
  return (float === 'inline-start') === (dir === 'rtl') ? 'right' : 'left';
}

/** More would leave each too little of the paper. */
const MOST_IN_A_LINE = 5;

const percentOf = ({ width }: Float): number => (isPercent(width) ? parseFloat(String(width)) : 0);

/** A line ends once it has both sides and the first one comes again, or when its percentages are used up. */
export function fitsBeside(floats: Float[], next: Float): boolean {
  const startsOver = next.side === floats[0].side && floats.some(({ side }) => side !== next.side);
  const percent = floats.reduce((sum, float) => sum + percentOf(float), percentOf(next));
  return !startsOver && Math.round(percent) <= 100 && floats.length < MOST_IN_A_LINE;
}

export function floatRow(floats: Float[], line: Block | undefined): Block[] {
  const parts: Omit<Float, 'side'>[] = [
    ...floats.filter(({ side }) => side === 'left'),
    ...(line ? [{ blocks: [line] }] : []),
    ...floats.filter(({ side }) => side === 'right').reverse(),
  ];
  if (parts.length === 1) return parts[0].blocks;
  const cells = parts.map(({ blocks }) => cellOf(blocks));
  return [{ type: 'table', rows: [cells], widths: parts.map(({ width }) => width ?? 'auto') }];
}
