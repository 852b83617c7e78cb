// Tables that were made for wider paper, or for a driver that cuts off what sticks out.
import type { FrameStyles } from '../css/frame-styles.js';
import { type TextRun, TYPED_RULE } from '../geometry/measure.js';
import { type Box, heightOf, intersection, styleOf, widthOf } from '../page/tree.js';

/** In pixels. */
const CELL_GAP = 4;

const cellOf = (run: TextRun): Element | null => run.ink.paint.element.closest('td, th');
const rowOf = (run: TextRun): Element | null | undefined => cellOf(run)?.parentElement;

function sticksOut({ left, right, container: { cell, table } }: TextRun): boolean {
  return table !== undefined && cell !== undefined && (right > cell.right + 1 || left < cell.left - 1);
}

function overlap(a: Box, b: Box): boolean {
  const shared = intersection(a, b);
  return widthOf(shared) > 0.5 && heightOf(shared) > Math.min(heightOf(a), heightOf(b)) / 3;
}

/** Once columns are as narrow as their words, only padding keeps those apart. */
function loosened(cell: Element): string {
  const isTight = cell.previousElementSibling !== null && parseFloat(styleOf(cell).paddingInlineStart) < CELL_GAP;
  return `max-width:none;word-break:normal${isTight ? `;padding-inline-start:${CELL_GAP}px` : ''}`;
}

/** A name that runs over the price beside it makes both unreadable. It may wrap, and its column may grow. */
export function partOverprintedCells(runs: TextRun[], styles: FrameStyles): boolean {
  const suspects = runs.filter(sticksOut);
  if (!suspects.length) return false;
  const rows = new Map(suspects.map((run) => [rowOf(run), [] as TextRun[]]));
  for (const run of runs) rows.get(rowOf(run))?.push(run);
  const tables = new Set<Element | undefined>();
  for (const run of suspects) {
    const cell = cellOf(run);
    if (!cell || !rows.get(rowOf(run))?.some((other) => cellOf(other) !== cell && overlap(run, other))) continue;
    tables.add(run.container.table);
    // An amount stays on one line with its currency.
    if (/\p{L}{4}/u.test(cell.textContent)) styles.override(run.ink.paint.element, 'text-wrap:wrap');
  }
  const cells = new Set(runs.filter((run) => tables.has(run.container.table)).map(cellOf));
  const changes = [...cells].filter((cell) => cell !== null).map((cell) => [cell, loosened(cell)] as const);
  for (const [cell, declarations] of changes) styles.override(cell, declarations);
  for (const table of tables) styles.override(table as Element, 'table-layout:auto');
  return tables.size > 0;
}

/** A typed rule cannot wrap, so it stretches its table, and all would be scaled down for it. It is cut short. */
export function trimTypedRules(runs: TextRun[], paperWidth: number, styles: FrameStyles): boolean {
  let isChanged = false;
  for (const run of runs) {
    const { table } = run.container;
    if (!table || typeof run.source === 'string' || !TYPED_RULE.test(run.source.data)) continue;
    const cell = cellOf(run);
    if (!cell || table.getBoundingClientRect().width <= paperWidth + 1) continue;
    // Without other text, nothing would keep the table open.
    if (!/[\p{L}\d]/u.test(table.textContent)) continue;
    const { element, style } = run.ink.paint;
    if (TYPED_RULE.test(cell.textContent)) styles.override(cell, 'max-width:0;overflow:hidden;white-space:nowrap');
    else if (style.display === 'block' && TYPED_RULE.test(element.textContent))
      styles.override(element, 'contain:inline-size;overflow:hidden;white-space:nowrap');
    else continue;
    isChanged = true;
  }
  return isChanged;
}
