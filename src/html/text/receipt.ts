// The text look: the browser's layout, set again in the printer's own fonts.
import type { Picture } from '../../image/load.js';
import type { Block, ImageBlock, Receipt } from '../../receipt/types.js';
import { runInSlices } from '../../support/slices.js';
import { FONT_A } from '../../text/style.js';
import { dotsPerPixel } from '../fit/view.js';
import type { Page } from '../page/page.js';
import { type Box, boxOf, innerBox, middleOf, styleOf, union, widthOf } from '../page/tree.js';
import { BlockList, type Insertion } from '../thermal-tags.js';
import { alignRows, type ContentArea, textOf } from './alignment.js';
import { blocksOf } from './blocks.js';
import { fitRows } from './fit/search.js';
import { type FontSettings, LARGEST_SCALE } from './fit/spans.js';
import { type Passage, passagesOf } from './passages.js';
import { pictureRowsOf } from './pictures.js';
import { rowsOf } from './rows.js';
import { figureEndsOf, ruleBlock } from './rules.js';
import { isDrawing } from './words.js';

/** In pixels. Where most text is larger than this, it is meant to be large, as on a kitchen ticket. */
const LARGEST_BODY = 16;
/** In dots: the blank paper that the printer leaves anyway, between two lines and on each side of a rule. */
const [LEADING, AROUND_RULE] = [10, 12];
/** In dots. A smaller gap is hard to see, and is not worth its paper. */
const SMALLEST_GAP = 10;
/** In dots. A picture has no blank edge of its own, so it gets this gap at least. */
const AROUND_PICTURE = 8;
/** In dots. A line of text has its leading below it, so a hairline needs as much again to lie between two lines. */
const BELOW_HAIRLINE = 5;
/** A size that has this share of the commonest size's characters may be the body's size. */
const BODY_SHARE = 0.6;

/** A row of the paper, at its place in the layout. */
interface Entry extends Box {
  kind: 'text' | 'rule' | 'hairline' | 'picture';
  blocks: Block[];
}

function contentAreaOf(passages: Passage[], { root, geometry }: Page): ContentArea {
  const worded = passages.filter((passage) => /[\p{L}\d]/u.test(textOf(passage)));
  const text = union(worded.length ? worded : passages);
  const used = union([...passages, ...passages.map((passage) => passage.container), ...geometry.pictures]);
  const whole = innerBox(root.getBoundingClientRect(), styleOf(root));
  // A few words in a box of their own are not stretched across the paper.
  return { ...(widthOf(used) < widthOf(whole) / 2 ? union([used, whole]) : used), text };
}

function bodySizeOf(passages: Passage[], { view }: Page): number {
  const counts = new Map<number, number>();
  for (const { words } of passages)
    for (const { appearance, text } of words)
      if (/[\p{L}\d]/u.test(text)) counts.set(appearance.size, (counts.get(appearance.size) ?? 0) + text.length);
  // Small print is often the wordiest part. The body is the largest size that has a good share of the text.
  const most = Math.max(...counts.values());
  const sizes = [...counts].filter(
    ([size, count]) => count === most || (count > most * BODY_SHARE && size <= LARGEST_BODY),
  );
  return Math.min(Math.max(1, ...sizes.map(([size]) => size)), LARGEST_BODY / view.shrink);
}

function gapBetween(above: Entry, below: Entry, scale: number): number {
  const kinds = [above.kind, below.kind];
  const gap =
    (below.top - above.bottom) * scale - LEADING - kinds.filter((kind) => kind === 'rule').length * AROUND_RULE;
  if (gap >= SMALLEST_GAP) return Math.round(gap);
  if (above.kind === 'hairline') return BELOW_HAIRLINE;
  return kinds.includes('picture') && !kinds.includes('rule') ? AROUND_PICTURE : 0;
}

/** A picture comes before the text that stands beside it. */
function merged(rows: Entry[], pictures: Entry[]): Entry[] {
  let next = 0;
  const entries = rows.flatMap((row) => {
    const first = next;
    while (next < pictures.length && pictures[next].top < middleOf(row)) next++;
    return [...pictures.slice(first, next), row];
  });
  return entries.concat(pictures.slice(next));
}

/** A pale line only separates. Above or below all content it is the outline of a card, and is left out. */
function withoutOutline(entries: Entry[], inserts: Insertion[]): Entry[] {
  const tops = [...entries.filter(({ kind }) => kind !== 'hairline'), ...inserts]
    .map(({ top }) => top)
    .sort((a, b) => a - b);
  return entries.filter(({ kind, top }) => kind !== 'hairline' || (top > tops[0] && top < tops[tops.length - 1]));
}

function assemble(entries: Entry[], inserts: Insertion[], scale: number): Block[] {
  const list = new BlockList();
  let next = 0;
  let above: Entry | undefined;
  for (const entry of entries) {
    while (next < inserts.length && inserts[next].top < middleOf(entry)) list.insert(inserts[next++]);
    const gap = above ? gapBetween(above, entry, scale) : 0;
    if (gap) list.add({ type: 'feed', length: gap });
    list.add(...entry.blocks);
    above = { ...entry, bottom: Math.max(entry.bottom, above?.bottom ?? -Infinity) };
  }
  for (const insert of inserts.slice(next)) list.insert(insert);
  return list.blocks;
}

export async function textReceipt(page: Page, drawn: Map<ImageBlock, Picture>): Promise<Omit<Receipt, 'version'>> {
  const { geometry, paper, root } = page;
  const drawings = new Set(geometry.runs.filter(isDrawing));
  const passages = await runInSlices(
    passagesOf(
      geometry.runs.filter((run) => !drawings.has(run)),
      root.ownerDocument,
    ),
  );
  const area = contentAreaOf(passages, page);
  const rows = rowsOf([...passages, ...geometry.rules]);
  const fonts: FontSettings = {
    bodySize: bodySizeOf(passages, page),
    bodyFont: 'a',
    fontBWidth: paper.fontB.width,
    maxScaleX: LARGEST_SCALE,
  };
  const cells = await runInSlices(
    alignRows(
      rows.map((row) => ('cells' in row ? row.cells : [])),
      area,
    ),
  );
  const lines = await runInSlices(fitRows(cells, Math.floor(paper.width / FONT_A.width), fonts, page.warnings));
  const figureEnds = figureEndsOf(lines);
  const entries = rows.map((row, i): Entry =>
    'rule' in row
      ? {
          ...boxOf(row),
          kind: row.isPale ? 'hairline' : 'rule',
          blocks: [ruleBlock(row, area, figureEnds, paper.width)],
        }
      : { ...boxOf(row), kind: 'text', blocks: blocksOf(lines[i], widthOf(area), paper.width, fonts) },
  );
  const pictureRows = await pictureRowsOf([...geometry.pictures, ...drawings], passages, page, area, drawn);
  const pictures = pictureRows.map((row): Entry => ({ ...row, kind: 'picture', blocks: [row.block] }));
  // Blank paper keeps its proportion to the text.
  const scale = Math.min(dotsPerPixel(paper), FONT_A.height / fonts.bodySize);
  const content = assemble(withoutOutline(merged(entries, pictures), geometry.inserts), geometry.inserts, scale);
  // What the printer has no characters for is drawn, in the font that the page has for it.
  const foreign = geometry.runs.find(({ source }) =>
    /[\u0530-\u1dff\u2e80-\ud7ff]/.test(typeof source === 'string' ? source : source.data),
  );
  return { content, ...(foreign && { fontFamily: foreign.ink.paint.style.fontFamily }) };
}
