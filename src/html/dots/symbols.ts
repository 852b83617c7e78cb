// Puts the barcodes of a layout on whole dots, whatever the page has drawn them with.
import type { Bitmap } from '../../image/bitmap.js';
import { type Box, contains, heightOf, intersection, union, widthOf } from '../../image/box.js';
import { drawGray } from '../../image/draw.js';
import type { Gray } from '../../image/gray.js';
import { MIN_SYMBOL_SIZE, toSearchPicture } from '../../image/symbols/find.js';
import { findSymbolRows } from '../../image/symbols/hints.js';
import { findLinear } from '../../image/symbols/linear.js';
import { redrawSymbols, searchScale, tooFineMessage } from '../../image/symbols/redraw.js';
import type { Context } from '../../support/canvas.js';
import type { Work } from '../../support/slices.js';
import { describeElement } from '../page/describe.js';
import type { Page } from '../page/page.js';
import { centerOf, childrenOf, middleOf } from '../page/tree.js';

function touches(a: Box, b: Box): boolean {
  const shared = intersection(a, b);
  return widthOf(shared) >= 0 && heightOf(shared) >= 0;
}

/** Joins boxes that touch, since a symbol may be made of many, and none may be drawn again twice. */
function joined(boxes: Box[]): Box[] {
  let areas: Box[] = [];
  for (let area of boxes) {
    for (let near; (near = areas.filter((other) => touches(other, area))).length;) {
      areas = areas.filter((other) => !touches(other, area));
      area = union([area, ...near]);
    }
    areas.push(area);
  }
  return areas;
}

/** A barcode in a font is no picture, so it is found by its bars. Its rows are taken whole, in case some bars have fused. */
function rowsWithBars(ink: Bitmap, pictures: Box[]): Box[] {
  return findLinear(ink, MIN_SYMBOL_SIZE, pictures).map(({ box }) => ({
    left: 0,
    right: ink.width,
    top: Math.max(0, box.top - MIN_SYMBOL_SIZE),
    bottom: Math.min(ink.height, box.bottom + MIN_SYMBOL_SIZE),
  }));
}

/** The browser draws a part of the layout larger, which shows the edges of bars between the dots. */
function* enlarge(image: HTMLImageElement, area: Box, scale: number): Work<Bitmap> {
  const [width, height] = [widthOf(area), heightOf(area)];
  const paint = (context: Context, top: number): void =>
    context.drawImage(image, area.left, area.top, width, height, 0, top, width * scale, height * scale);
  return yield* toSearchPicture(yield* drawGray({ width, height, paint }, width * scale, height * scale, undefined));
}

/** The innermost element that is around the middle of a symbol and at least half as wide. */
function elementOf(symbol: Box, { root, view }: Page): Element {
  const [x, y] = [view.left + centerOf(symbol) / view.scale, view.top + middleOf(symbol) / view.scale];
  const search = (element: Element): Element | undefined => {
    for (const child of childrenOf(element)) {
      const inner = child.nodeType === Node.ELEMENT_NODE && search(child as Element);
      if (inner) return inner;
    }
    const box = element.getBoundingClientRect();
    return contains(box, x, y) && box.width * view.scale >= widthOf(symbol) / 2 ? element : undefined;
  };
  return search(root) ?? root;
}

export interface Drawing {
  image: HTMLImageElement;
  /** The pictures of the layout in dots. One is widened where a barcode in it has grown. */
  regions: Box[];
  grays: Gray[];
  /** Whether only the pictures are printed. Each is then cut out with its own rows, so a symbol must stay in those. */
  onlyRegions: boolean;
}

export function* redrawLayoutSymbols(ink: Bitmap, { image, regions, grays, onlyRegions }: Drawing, page: Page): Work {
  const bars = onlyRegions ? [] : rowsWithBars(ink, regions);
  const likely = [...bars];
  for (const [i, region] of regions.entries()) {
    // A picture that is too low to judge may be one row of a symbol that is made of boxes.
    const isPart =
      heightOf(region) < MIN_SYMBOL_SIZE && regions.some((other) => other !== region && touches(other, region));
    if (isPart || (yield* findSymbolRows(grays[i])).length) likely.push(region);
  }
  for (const area of likely.length ? joined([...regions, ...bars]) : []) {
    const scale = searchScale(widthOf(area) * heightOf(area));
    if (!scale || !likely.some((box) => touches(box, area))) continue;
    const { top, bottom } = onlyRegions ? area : { top: 0, bottom: ink.height };
    const bounds = { left: 0, right: ink.width, top, bottom, maxWidth: page.paper.width };
    const picture = yield* enlarge(image, area, scale);
    for (const { box, neededWidth } of yield* redrawSymbols(ink, { picture, region: area }, bounds)) {
      const region = regions.find((other) => touches(other, box));
      if (region) Object.assign(region, union([region, box]));
      if (neededWidth)
        page.warnings.add('unsupported', tooFineMessage(describeElement(elementOf(box, page)), neededWidth));
    }
  }
}
