// The exact look: the layout is printed as dots, and each `thermal-*` element is inserted between its rows.
import type { Bitmap } from '../image/bitmap.js';
import type { Picture } from '../image/load.js';
import type { Block, ImageBlock } from '../receipt/types.js';
import { runInSlices, type Work } from '../support/slices.js';
import { imageBlocks } from '../image/image-block.js';
import { inkBox } from '../image/ink.js';
import { rasterize, toDots } from './dots/raster.js';
import { renderToImage } from './dots/svg-image.js';
import { isCut } from './fit/label.js';
import type { Page, PageInput } from './page/page.js';
import { heightOf, widthOf } from './page/tree.js';
import { BlockList, type Insertion } from './thermal-tags.js';

/** How far down a blank row is looked for, in dots. That is 20 mm, which is more than any line of text. */
const LONGEST_DETOUR = 160;
/** A layout of pictures alone has no font size to judge it by, so scaling it below this factor gives a warning. */
const SMALLEST_SHRINK = 0.45;

/** Finds the row at which to insert a command, so that a command beside text does not cut a line of it in two. */
function blankRowFrom(dots: Bitmap, from: number): number {
  const isBlank = (y: number): boolean => y < 0 || y >= dots.height || dots.inkedBytes(y)[1] === 0;
  // Inside a frame no row is blank, so a row that equals the three rows above it counts as blank too.
  const isPlain = (y: number): boolean =>
    isBlank(y) || [1, 2, 3].every((up) => y >= up && dots.row(y).every((byte, i) => byte === dots.row(y - up)[i]));
  if (isBlank(from - 1)) return from;
  for (let y = from; y < from + LONGEST_DETOUR; y++) if (isPlain(y)) return y;
  return from;
}

function leavesDots(insert: Insertion): boolean {
  return 'blocks' in insert && insert.blocks.some(({ type }) => /^(barcode|logo|page|table)$/.test(type));
}

function* slice(dots: Bitmap, { geometry, view, paper }: Page, drawn: Map<ImageBlock, Picture>): Work<Block[]> {
  const list = new BlockList();
  // Blank rows at the top and bottom are the page's margins. They are dropped, because the printer adds its own.
  const rowOf = ({ top }: Insertion): number =>
    Math.max(0, Math.min(dots.height, Math.round((top - view.top) * view.scale)));
  const symbols = geometry.inserts.filter(leavesDots).map(rowOf);
  const ink = inkBox(dots);
  const bottom = Math.max(ink.bottom, symbols.at(-1) ?? 0);
  // A label has no margin of its own, and its content keeps its place on it.
  let y = paper.label ? 0 : Math.min(ink.top, symbols.at(0) ?? Infinity);
  function* addUpTo(end: number): Work {
    const to = Math.min(end, bottom);
    for (const block of imageBlocks(dots, drawn, y, to)) {
      list.add(block);
      yield;
    }
    y = Math.max(y, to);
  }
  for (const insert of geometry.inserts) {
    // Labels with frames have no blank row between them, and a cut further down would take a part of the next one.
    yield* addUpTo(paper.label && isCut(insert) ? rowOf(insert) : blankRowFrom(dots, rowOf(insert)));
    list.insert(insert);
  }
  yield* addUpTo(bottom);
  return list.blocks;
}

export async function exactBlocks(
  page: Page,
  drawn: Map<ImageBlock, Picture>,
  pause?: PageInput['pause'],
): Promise<Block[]> {
  const { geometry, view, warnings } = page;
  if (view.shrink < SMALLEST_SHRINK && !geometry.runs.length)
    warnings.add(
      'unsupported',
      `The layout is ${Math.round(widthOf(view))} px wide and was scaled down to ${Math.round(view.shrink * 100)}% to fit, so it may be hard to read. Make it narrower in @media print, or use look: "text".`,
    );
  const image = await renderToImage(page);
  await pause?.();
  const regions = [...geometry.backgrounds, ...geometry.pictures]
    .map((box) => toDots(box, view, image))
    .filter((region) => widthOf(region) > 0 && heightOf(region) > 0);
  const dots = await runInSlices(rasterize(image, regions, page));
  return runInSlices(slice(dots, page, drawn));
}
