// Overrides for the blank room at the sides of boxes: gaps between cells, and padding that can be given up.
import type { Ink } from '../color/ink.js';
import type { Paint } from '../color/paints.js';
import type { Override } from '../css/trial-styles.js';
import { declared, isReplaced } from '../page/tree.js';
import { MARKER_WIDTH } from './layout.js';
import { startsWithFigure, type Table, textIn } from './tables.js';
import type { TextMeter } from './text-metrics.js';

/** In pixels. This much padding stays inside a border or a black background, so that text does not touch its edge. */
const FRAME_PADDING = 3;

/** In em. Lines are easy to read at this distance, which is about the default of most fonts. */
const CLOSE_LINES = 1.2;

const pixels = (length: string): number => parseFloat(length) || 0;

function hasFrame(ink: Ink | undefined): boolean {
  return ink !== undefined && (ink.isFilled || ink.borders.includes('left') || ink.borders.includes('right'));
}

/** Room on one side only is an indent, which has a meaning. It stays, up to the width of a list's marker. */
function indentsOf(sides: number[], { style }: Paint): number[] {
  const common = Math.max(0, Math.min(...sides));
  return sides.map((side) => Math.max(0, Math.min(side - common, MARKER_WIDTH * pixels(style.fontSize))));
}

/** Removes the padding and the margins at the sides of every box with text. */
export function withoutPadding(inks: Map<Element, Ink>, tables: Table[]): Override[] {
  const cells = new Set(tables.flatMap(({ rows }) => rows.flatMap((row) => row.cells.map(({ paint }) => paint))));
  const overrides: Override[] = [];
  for (const ink of inks.values()) {
    const { paint } = ink;
    const { element, style } = paint;
    if (!paint.allCharacters || isReplaced(element) || style.display === 'inline') continue;
    const reduced = (sides: number[]): number[] => (cells.has(paint) ? [0, 0] : indentsOf(sides, paint));
    const paddings = [style.paddingLeft, style.paddingRight].map(pixels);
    const margins = [style.marginLeft, style.marginRight].map(pixels);
    const [left, right] = hasFrame(ink) ? paddings.map((side) => Math.min(side, FRAME_PADDING)) : reduced(paddings);
    const changes = paddings.some(Boolean) ? [`padding-left:${left}px;padding-right:${right}px`] : [];
    // A margin of `auto` places the box, and takes only room that is spare.
    for (const [i, side] of ['margin-left', 'margin-right'].entries())
      if (margins[i] < 0 || (margins[i] && (declared(element, side) ?? 'auto') !== 'auto'))
        changes.push(`${side}:${reduced(margins)[i]}px`);
    if (changes.length) overrides.push([element, changes.join(';')]);
  }
  for (const { native, rows } of tables)
    if (native) overrides.push([native.element, `border-spacing:0 ${native.style.borderSpacing.split(' ').at(-1)}`]);
    else for (const { parent } of rows) overrides.push([parent.element, 'column-gap:0']);
  return overrides;
}

/** Removes most of the blank room above and below text, for a layout that is too tall for its label. */
export function withoutLeading(inks: Map<Element, Ink>): Override[] {
  return [...inks.values()]
    .filter(({ paint }) => paint.allCharacters && !isReplaced(paint.element))
    .map(({ paint: { element, style } }) => {
      const sides = ['margin-top', 'margin-bottom', 'padding-top', 'padding-bottom'].map(
        (side) => `${side}:${Math.min(pixels(style.getPropertyValue(side)), FRAME_PADDING)}px`,
      );
      const isAiry = pixels(style.lineHeight) > CLOSE_LINES * pixels(style.fontSize);
      return [element, [...sides, 'min-height:0', ...(isAiry ? [`line-height:${CLOSE_LINES}`] : [])].join(';')];
    });
}

/** The columns that start with a figure after a cell with a number. Wrapping can bring any number to the end of a line. */
function columnsAfterFigures({ rows }: Table): Set<number> {
  const columns = new Set<number>();
  for (const { cells } of rows)
    for (const [i, cell] of cells.entries())
      if (i && !columns.has(cell.column) && /\p{Nd}/u.test(textIn(cells[i - 1])) && startsWithFigure(textIn(cell)))
        columns.add(cell.column);
  return columns;
}

/** Pads each cell so that its text stays apart from the cell before it. */
export function gapsOf(table: Table, meter: TextMeter): Override[] {
  const wide = columnsAfterFigures(table);
  return table.rows
    .flatMap(({ cells }) => cells.slice(1))
    .filter(({ paint }) => paint.allCharacters)
    .map(({ paint, column }) => {
      const gap = meter.gapOf(paint.style, wide.has(column)).toFixed(2);
      return [paint.element, `padding-inline-start:${gap}em;box-sizing:border-box`];
    });
}

/** Puts gaps between all cells that no border parts. */
export function withGaps(tables: Table[], inks: Map<Element, Ink>, meter: TextMeter): Override[] {
  const overrides = tables.flatMap((table) => gapsOf(table, meter)).filter(([cell]) => !hasFrame(inks.get(cell)));
  // Bare text in a flex box has no element to pad.
  for (const { paint } of inks.values())
    if (paint.characters && paint.descendants && paint.style.display.endsWith('flex') && !pixels(paint.style.columnGap))
      overrides.push([paint.element, `column-gap:${meter.gapOf(paint.style, false).toFixed(2)}em`]);
  return overrides;
}
