// Overrides that let boxes take the size that their text needs.
import type { Ink } from '../color/ink.js';
import type { Paint } from '../color/paints.js';
import type { Override } from '../css/trial-styles.js';
import type { TextRun } from '../geometry/measure.js';
import { type Box, declared, innerBox, isReplaced } from '../page/tree.js';
import type { Table } from './tables.js';

/** In em. Lines that are closer than this print over each other when their text wraps. */
const TIGHTEST_LINES = 0.8;
/** A box that is at least this share of the paper's or its parent's width is a part of the page, and not a badge. */
const WIDE = 0.6;

const widthOf = ({ element }: Paint): number => element.getBoundingClientRect().width;

/** Words break only where `TextEditor` allows it, and a box grows when its text takes more lines. */
export function withWholeLines(runs: TextRun[], inks: Map<Element, Ink>): Override[] {
  const overrides: Override[] = [];
  for (const { element, style } of new Set(runs.map(({ ink }) => ink.paint))) {
    const { wordBreak, overflowWrap, hyphens, lineBreak, lineHeight, fontSize } = style;
    if (/^break/.test(wordBreak) || overflowWrap !== 'normal' || hyphens === 'auto' || lineBreak === 'anywhere')
      overrides.push([element, 'word-break:normal;overflow-wrap:normal;hyphens:manual;line-break:auto']);
    if (parseFloat(lineHeight) < TIGHTEST_LINES * parseFloat(fontSize)) overrides.push([element, 'line-height:1']);
  }
  for (const { paint } of inks.values()) {
    const height = paint.allCharacters && !isReplaced(paint.element) ? declared(paint.element, 'height') : undefined;
    // In a table, a height is a minimum already. A box that hides its overflow is meant to show only so many lines.
    if (height?.endsWith('px') && !paint.style.display.includes('table') && paint.style.overflowY === 'visible')
      overrides.push([paint.element, `height:auto;min-height:${height}`]);
  }
  return overrides;
}

function releasedCell(paint: Paint, parent: Paint): string {
  const width = parent.style.display.endsWith('flex') ? declared(paint.element, 'width') : undefined;
  // As a flex basis, the width is still wished for, but no longer keeps the page from being narrower.
  const basis = width?.endsWith('px') ? `;width:auto;flex-basis:${width}` : '';
  return `min-width:min-content;flex-shrink:1${basis}`;
}

function releasedBox(paint: Paint, paperWidth: number): string | undefined {
  const { style, parent } = paint;
  const { display } = style;
  const isWide = !parent || widthOf(paint) >= WIDE * Math.min(paperWidth, widthOf(parent));
  const holdsMost = paint.allCharacters > rootOf(paint).allCharacters / 2;
  if (display.endsWith('table'))
    return `table-layout:auto;min-width:0;max-width:none;width:${isWide || holdsMost ? '100%' : 'auto'}`;
  if (display.startsWith('table') || /^(inline|contents)$/.test(display)) return undefined;
  if (!isWide && !holdsMost) return 'min-width:min-content';
  const fillsParent =
    !display.startsWith('inline') && style.float === 'none' && !/flex|grid/.test(parent?.style.display ?? '');
  const isSized = (declared(paint.element, 'width') ?? 'auto') !== 'auto';
  const width = !fillsParent && (isSized || holdsMost) ? '100%;box-sizing:border-box' : 'auto';
  return `min-width:0;max-width:none;width:${width}`;
}

function rootOf(paint: Paint): Paint {
  return paint.parent ? rootOf(paint.parent) : paint;
}

/** Removes fixed and percentage widths, so that the page can be as narrow as its words and amounts allow. */
export function withoutWidths(inks: Map<Element, Ink>, tables: Table[], paperWidth: number): Override[] {
  const overrides: Override[] = [];
  const cells = new Set<Paint>();
  for (const { native, rows, columns } of tables) {
    for (const column of native?.element.querySelectorAll('col, colgroup') ?? [])
      overrides.push([column, 'width:auto']);
    for (const { parent, cells: ofRow } of rows) {
      if (parent.style.display.endsWith('grid') && parent.style.gridTemplateColumns.split(' ').length === columns)
        overrides.push([parent.element, `grid-template-columns:repeat(${columns},auto)`]);
      if (parent.style.display.endsWith('flex') && ofRow.length === columns && rows.length === 1)
        overrides.push([parent.element, 'flex-wrap:nowrap']);
      for (const { paint } of native || ofRow.length > 1 ? ofRow : []) {
        cells.add(paint);
        if (native) overrides.push([paint.element, 'width:auto;min-width:0;max-width:none']);
        else if (paint.allCharacters) overrides.push([paint.element, releasedCell(paint, parent)]);
      }
    }
  }
  for (const { paint } of inks.values()) {
    const { element, style, characters, allCharacters } = paint;
    if (characters && /nowrap|^pre$/.test(style.whiteSpace)) overrides.push([element, 'text-wrap:wrap']);
    if (cells.has(paint) && !isReplaced(element)) continue;
    if (allCharacters && !isReplaced(element)) {
      const released = releasedBox(paint, paperWidth);
      if (released) overrides.push([element, released]);
    } else if (
      widthOf(paint) > WIDE * paperWidth &&
      (!isReplaced(element) || element.matches('img, canvas, [viewBox]'))
    )
      overrides.push([element, withinPage(paint)]);
  }
  return overrides;
}

/** A picture or a rule keeps its width as far as the page has room for it, and does not widen the page. */
function withinPage(paint: Paint): string {
  const width = declared(paint.element, 'width') ?? 'auto';
  if (isReplaced(paint.element)) return `max-width:100%;object-fit:contain${width === 'auto' ? '' : ';height:auto'}`;
  return width.endsWith('px') && !paint.descendants ? `width:auto;max-width:${width}` : 'max-width:100%';
}

/** Whether a box or a text sticks out of the box around it. That breaks no rule, but rules and totals then end short. */
export function hasOverflow(runs: TextRun[], tables: Table[]): boolean {
  const sticksOut = (box: Box, outer: Box): boolean => box.left < outer.left - 1 || box.right > outer.right + 1;
  const boxes = tables.flatMap(({ native, rows }) => native ?? rows.map(({ cells }) => cells[cells.length - 1].paint));
  return (
    runs.some((run) => sticksOut(run, run.container)) ||
    boxes.some(
      ({ element, parent }) =>
        parent &&
        sticksOut(element.getBoundingClientRect(), innerBox(parent.element.getBoundingClientRect(), parent.style)),
    )
  );
}
