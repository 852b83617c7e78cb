// Widens boxes that the narrow frame has made too small for their rows. The text is set again for the paper anyway, so
// only the proportions of the layout count, and a squeezed box distorts them.
import type { Paint } from '../color/paints.js';
import type { FrameStyles } from '../css/frame-styles.js';
import { innerBox, parentOf, styleOf, widthOf } from '../page/tree.js';
import { MOST_OF_WIDTH, TOUCHING } from './alignment.js';

/** In pixels: how much wider a table is than the box around it, or 0 if that box still stands for its width. */
function excessOfTable({ element }: Paint, parent: Paint): number {
  const room = widthOf(innerBox(parent.element.getBoundingClientRect(), parent.style));
  const { width } = element.getBoundingClientRect();
  return room > 0 && room < width * MOST_OF_WIDTH ? width - room : 0;
}

/** In pixels: how far the last item of a flex row sticks out of it. */
function excessOfRow({ element }: Paint): number {
  const [row, last] = [element, element.lastElementChild as Element].map((box) => box.getBoundingClientRect());
  return Math.max(0, last.right - row.right, row.left - last.left);
}

/** By how much each box is too narrow: for a table in it, or for flex rows that stick out unevenly and so are ragged. */
function excessesOf(paints: Paint[]): Map<Element, number> {
  const excesses = new Map<Element, number>();
  const rows = new Map<Element, [least: number, most: number]>();
  for (const paint of paints) {
    const { parent, element, pseudo } = paint;
    if (!parent || pseudo) continue;
    const box = parent.element;
    if (element.localName === 'table')
      excesses.set(box, Math.max(excesses.get(box) ?? 0, excessOfTable(paint, parent)));
    else if (element.childElementCount > 1 && element.localName !== 'tr' && paint.style.display === 'flex') {
      const [least, most] = rows.get(box) ?? [Infinity, 0];
      const excess = excessOfRow(paint);
      rows.set(box, [Math.min(least, excess), Math.max(most, excess)]);
    }
  }
  for (const [box, [least, most]] of rows) if (most - least > TOUCHING) excesses.set(box, most);
  return excesses;
}

/** Returns whether it changed any style. */
export function widenSqueezedBoxes(paints: Paint[], styles: FrameStyles): boolean {
  const root = paints[0].element;
  const growths = new Map<Element, number>();
  for (const [box, excess] of excessesOf(paints))
    for (let outer: Element | undefined = box; outer && excess > (growths.get(outer) ?? 0);) {
      growths.set(outer, excess);
      outer = outer === root ? undefined : parentOf(outer);
    }
  // All widths are read before any is changed, since each change would make the browser lay the page out again.
  const widths = [...growths].map(
    ([box, growth]) => [box, Math.ceil(parseFloat(styleOf(box).width) + growth)] as const,
  );
  for (const [box, width] of widths) if (width) styles.override(box, `min-width:${width}px`);
  return widths.length > 0;
}
