// Sets the cells of a row in the printer's fonts, and works out the widths that they need.
import type { Span } from '../../../receipt/types.js';
import { FONT_A } from '../../../text/style.js';
import type { AlignedCell } from '../alignment.js';
import { isOnOneLine } from '../passages.js';
import type { Widths } from './columns.js';
import { measure, type Paragraph, wrap, type WrappedLine } from './measure.js';
import { type FontSettings, spansOf } from './spans.js';

export interface SetCell extends AlignedCell {
  paragraphs: Paragraph[];
  widths: Widths;
}

/** Text that starts with a label, such as "Date:" or "Table: 4". */
const LABELLED = /^[^\d:：]+[:：](\s|$)/;

const inCharacters = (dots: number): number => Math.ceil(dots / FONT_A.width);

/** Passages that the browser has on one line become one paragraph. */
function paragraphsOf(
  { cell: { passages } }: AlignedCell,
  fonts: FontSettings,
): { spans: Span[]; isOneLine: boolean }[] {
  const paragraphs: ReturnType<typeof paragraphsOf> = [];
  for (const [i, passage] of passages.entries()) {
    const { words, container, isOneLine } = passage;
    const spans = spansOf(words, container.rtl, fonts);
    if (i > 0 && isOneLine && isOnOneLine(passages[i - 1], passage))
      paragraphs[paragraphs.length - 1].spans.push({ text: ' ' }, ...spans);
    else paragraphs.push({ spans, isOneLine });
  }
  return paragraphs;
}

function setCell(aligned: AlignedCell, mustNotWrap: boolean, total: number, fonts: FontSettings): SetCell {
  const widths = { least: 1, whole: 1, max: 1, unwrapped: 1 };
  const paragraphs = paragraphsOf(aligned, fonts).map(({ spans, isOneLine }) => {
    const paragraph = measure(spans, fonts);
    const line = inCharacters(paragraph.width);
    const isWhole = (isOneLine || mustNotWrap) && line <= total;
    const least = isWhole && mustNotWrap ? line : Math.min(inCharacters(paragraph.widestUnit), total);
    widths.least = Math.max(widths.least, least);
    if (isWhole) widths.whole = Math.max(widths.whole, line);
    // Text that wraps anyway keeps to the width of its box, so that it keeps its indent too.
    widths.max = Math.max(widths.max, isWhole ? line : Math.min(line, Math.floor(aligned.share * total)));
    widths.unwrapped = Math.max(widths.unwrapped, line);
    return paragraph;
  });
  return { ...aligned, paragraphs, widths };
}

/**
 * `total` is the length of a line in characters of font A. A figure never wraps. Neither does a label with its value
 * beside another, because the values would then seem to belong to the wrong labels.
 */
export function setCells(cells: AlignedCell[], total: number, fonts: FontSettings): SetCell[] {
  const labelled = cells.filter(({ text }) => LABELLED.test(text));
  const isField = (cell: AlignedCell): boolean => labelled.length > 1 && labelled.includes(cell);
  return cells.map((cell) => setCell(cell, cell.isFigure || isField(cell), total, fonts));
}

/** The most that any text in the cells is widened. */
export function scaleXOf(cells: SetCell[]): number {
  let most = 1;
  for (const { paragraphs } of cells)
    for (const { spans } of paragraphs) for (const { scaleX = 1 } of spans) most = Math.max(most, scaleX);
  return most;
}

export function linesOf({ paragraphs }: SetCell, room: number): WrappedLine[] {
  return paragraphs.length === 1 ? wrap(paragraphs[0], room) : paragraphs.flatMap((paragraph) => wrap(paragraph, room));
}

/** Whether `room` dots hold the cell's words, and its lines too if the browser did not wrap them. */
export function isWhole({ cell, paragraphs }: SetCell, room: number): boolean {
  const isUnwrapped = cell.passages.every((passage) => passage.isOneLine);
  return paragraphs.every(({ width, widestUnit }) => (isUnwrapped ? width : widestUnit) <= room);
}
