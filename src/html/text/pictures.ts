// A printer cannot set its own text beside a picture, so pictures get rows of their own.
import type { Picture } from '../../image/load.js';
import type { Block, ImageBlock } from '../../receipt/types.js';
import { runInSlices } from '../../support/slices.js';
import { imageBlock } from '../../image/image-block.js';
import { inkBox } from '../../image/ink.js';
import { rasterize, toDots } from '../dots/raster.js';
import { renderToImage } from '../dots/svg-image.js';
import { dotsPerPixel } from '../fit/view.js';
import type { Page } from '../page/page.js';
import { WIDEST_ROLL } from '../page/isolate.js';
import { type Box, centerOf, heightOf, middleOf, union, widthOf } from '../page/tree.js';
import { type ContentArea, spansMost } from './alignment.js';
import { indented } from './blocks.js';

export interface PictureRow extends Box {
  block: Block;
}

/** In pixels. What is no larger and stands beside text is an icon, which would look lost on a row of its own. */
const ICON = 26;

function withoutIcons(pictures: Box[], text: Box[], { warnings }: Page): Box[] {
  const isIcon = (box: Box): boolean =>
    widthOf(box) <= ICON &&
    heightOf(box) <= ICON &&
    text.some(({ top, bottom }) => top < middleOf(box) && bottom > middleOf(box));
  const kept = pictures.filter((box) => !isIcon(box));
  if (kept.length < pictures.length)
    warnings.add(
      'unsupported',
      'Icons cannot stand in a line of the printer\'s own text and were left out. Use look: "exact" to print them.',
    );
  return kept;
}

function sideBySide(pictures: Box[]): Box[][] {
  const groups: Box[][] = [];
  let bottom = -Infinity;
  for (const picture of pictures.toSorted((a, b) => a.top - b.top)) {
    if (picture.top >= bottom - 1) groups.push([]);
    groups[groups.length - 1].push(picture);
    bottom = Math.max(bottom, picture.bottom);
  }
  return groups;
}

/** Places a picture so that the blank room to its left and right keeps the proportion that it has in the browser. */
function placed(block: ImageBlock, width: number, box: Box, room: ContentArea, dots: number): Block {
  if (Math.abs(centerOf(box) - centerOf(room)) <= widthOf(room) / 40 || spansMost(box, room))
    return Object.assign(block, { align: 'center' });
  const share = Math.max(0, Math.min(1, (box.left - room.left) / Math.max(1, widthOf(room) - widthOf(box))));
  return indented(block, Math.round(share * (dots - width)), 0);
}

/**
 * The text is set anew, so pictures are scaled down only where they are too wide themselves. A layout that is wider than
 * any roll was meant to be scaled: there they shrink with it, but not below half the paper, so that codes still scan.
 */
function scaleFor(widest: number, { paper, view }: Page): number {
  const whole = Math.min(dotsPerPixel(paper), (paper.width - 2) / widest);
  return widthOf(view) > WIDEST_ROLL ? Math.min(whole, Math.max(view.scale, paper.width / 2 / widest)) : whole;
}

/** Cuts the pictures out of a drawing of the whole layout, so that each looks as its styles make it. */
export async function pictureRowsOf(
  pictures: Box[],
  text: Box[],
  page: Page,
  room: ContentArea,
  drawn: Map<ImageBlock, Picture>,
): Promise<PictureRow[]> {
  const { paper } = page;
  const wanted = withoutIcons(pictures, text, page);
  if (!wanted.length) return [];
  const widest = sideBySide(wanted).reduce((most, boxes) => Math.max(most, widthOf(union(boxes))), 0);
  const view = { ...page.view, scale: scaleFor(widest, page) };
  // The page's colours are not made black and white until here.
  page.styles.apply();
  const image = await renderToImage({ ...page, view });
  const regions = new Map(wanted.map((box) => [box, toDots(box, view, image)]));
  for (const [box, region] of regions) if (widthOf(region) <= 0 || heightOf(region) <= 0) regions.delete(box);
  const dots = await runInSlices(rasterize(image, [...regions.values()], { ...page, view }, true));
  return sideBySide([...regions.keys()]).flatMap((boxes) => {
    const part = union(boxes.map((box) => regions.get(box) as Box));
    let bitmap = dots.crop(part.left, part.top, widthOf(part), heightOf(part));
    const ink = inkBox(bitmap);
    if (heightOf(ink) <= 0) return [];
    // Widened bars can make the row wider than the paper. Its blank edges are cut off, since scaling would blur the bars.
    if (bitmap.width > paper.width) bitmap = bitmap.crop(ink.left, 0, widthOf(ink), bitmap.height);
    const box = union(boxes);
    return [{ ...box, block: placed(imageBlock(bitmap, drawn), bitmap.width, box, room, paper.width) }];
  });
}
