import type { FrameStyles } from '../css/frame-styles.js';
import { type TextRun, TYPED_RULE } from '../geometry/measure.js';

/** A typed rule cannot wrap, so it stretches its table, and all would be scaled down for it. It is cut short. */
export function trimTypedRules(runs: TextRun[], paperWidth: number, styles: FrameStyles): boolean {
  let isChanged = false;
  for (const run of runs) {
    const { table } = run.container;
    if (!table || typeof run.source === 'string' || !TYPED_RULE.test(run.source.data)) continue;
    const cell = run.ink.paint.element.closest('td, th');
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
