// The text look: the browser's layout, set again in the printer's own fonts.
import type { Picture } from '../../image/load.js';
import type { Block, ImageBlock, Receipt } from '../../receipt/types.js';
import { runInSlices } from '../../support/slices.js';
import { FONT_A } from '../../text/style.js';
import { dotsPerPixel } from '../fit/view.js';
import type { Page } from '../page/page.js';
import { type Box, innerBox, middleOf, styleOf, union, widthOf } from '../page/tree.js';
import { BlockList, type Insertion } from '../thermal-tags.js';
import { type AlignedCell, alignCells, type ContentArea, textOf } from './alignment.js';
import { blockOf, indented } from './blocks.js';
import { type Passage, passagesOf } from './passages.js';
import { pictureRowsOf } from './pictures.js';
import { type Row, rowsOf } from './rows.js';
import { type SetLine, setRows } from './setting.js';
import type { FontSettings } from './spans.js';
import { isDrawing } from './words.js';

/** In pixels. Where most text is larger than this, it is meant to be large, as on a kitchen ticket. */
const LARGEST_BODY = 16;
/** In dots: the blank paper that the printer leaves anyway, between two lines and on each side of a rule. */
const [LEADING, AROUND_RULE] = [10, 12];
/** In dots. A smaller gap is hard to see, and is not worth its paper. */
const SMALLEST_GAP = 10;
/** In dots. A picture has no blank edge of its own, so it gets this gap at least. */
const AROUND_PICTURE = 8;
/** A size that has this share of the commonest size's characters may be the body's size. */
const BODY_SHARE = 0.6;

/** A row of the paper, at its place in the layout. */
interface Entry extends Box {
  kind: 'text' | 'rule' | 'picture';
  blocks: Block[];
}

function contentAreaOf(passages: Passage[], { root, geometry: survey }: Page): ContentArea {
  const worded = passages.filter((passage) => /[\p{L}\d]/u.test(textOf(passage)));
  const text = union(worded.length ? worded : passages);
  const used = union([...passages, ...passages.map((passage) => passage.container), ...survey.pictures]);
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

/** Font A, unless only font B keeps the rows whole. */
async function setInBestFont(columns: AlignedCell[][], total: number, type: FontSettings): Promise<SetLine[][]> {
  const inA = await runInSlices(setRows(columns, total, type));
  if (!inA.broken) return inA.rows;
  const inB = await runInSlices(setRows(columns, total, { ...type, bodyFont: 'b' }));
  return inB.broken * 2 <= inA.broken ? inB.rows : inA.rows;
}

function ruleOf(row: Extract<Row, { rule: string }>, room: ContentArea, dots: number): Block {
  const margin = (pixels: number): number => {
    const share = pixels / widthOf(room);
    return share < 0.1 ? 0 : Math.floor((Math.min(share, 0.9) * dots) / FONT_A.width) * FONT_A.width;
  };
  const [left, right] = [margin(row.left - room.left), margin(room.right - row.right)];
  return indented({ type: 'rule', style: row.rule }, left, Math.min(right, dots - left - FONT_A.width));
}

function gapBetween(above: Entry, below: Entry, scale: number): number {
  const kinds = [above.kind, below.kind];
  const gap =
    (below.top - above.bottom) * scale - LEADING - kinds.filter((kind) => kind === 'rule').length * AROUND_RULE;
  if (gap >= SMALLEST_GAP) return Math.round(gap);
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
  const { geometry: survey, paper, root } = page;
  const drawings = new Set(survey.runs.filter(isDrawing));
  const passages = await runInSlices(
    passagesOf(
      survey.runs.filter((run) => !drawings.has(run)),
      root.ownerDocument,
    ),
  );
  const room = contentAreaOf(passages, page);
  const rows = rowsOf([...passages, ...survey.rules]);
  const type: FontSettings = {
    bodySize: bodySizeOf(passages, page),
    bodyFont: 'a',
    fontBWidth: paper.fontB.width,
    maxScaleX: 8,
  };
  const columns = rows.map((row) => ('cells' in row ? alignCells(row.cells, room) : []));
  const set = await setInBestFont(columns, Math.floor(paper.width / FONT_A.width), type);
  const entries = rows.map((row, i): Entry =>
    'rule' in row
      ? { ...row, kind: 'rule', blocks: [ruleOf(row, room, paper.width)] }
      : { ...row, kind: 'text', blocks: set[i].map((line) => blockOf(line, widthOf(room), paper.width, type)) },
  );
  const strips = await pictureRowsOf([...survey.pictures, ...drawings], passages, page, room, drawn);
  const pictures = strips.map((strip): Entry => ({ ...strip, kind: 'picture', blocks: [strip.block] }));
  // Blank paper keeps its proportion to the text.
  const scale = Math.min(dotsPerPixel(paper), FONT_A.height / type.bodySize);
  const content = assemble(merged(entries, pictures), survey.inserts, scale);
  // What the printer has no characters for is drawn, in the font that the page has for it.
  const foreign = survey.runs.find(({ source }) =>
    /[\u0530-\u1dff\u2e80-\ud7ff]/.test(typeof source === 'string' ? source : source.data),
  );
  return { content, ...(foreign && { fontFamily: foreign.ink.paint.style.fontFamily }) };
}
