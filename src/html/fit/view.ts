import type { Paper } from '../../job/snapshot.js';
import type { Geometry } from '../geometry/measure.js';
import { type Box, centerOf, union, widthOf } from '../page/tree.js';

const PIXELS_PER_INCH = 96;

/** The part of the layout that goes on the paper. */
export interface View extends Box {
  /** The number of dots for each pixel. */
  scale: number;
  /** The factor by which the layout was scaled down to fit the paper, or 1 if it was not. */
  shrink: number;
}

export function dotsPerPixel({ dpi }: Paper): number {
  // A head that is said to have 203 dots to the inch has 8 to the millimetre.
  return (dpi === 203 ? 203.2 : dpi) / PIXELS_PER_INCH;
}

export function pixelsAcross(paper: Paper): number {
  return Math.floor(paper.width / dotsPerPixel(paper));
}

/** The box around everything that prints, and around the boxes in which text is aligned. Blank padding is left out. */
export function extentOf({ runs, pictures, paintedBoxes }: Geometry): Box {
  return union([...runs, ...new Set(runs.map((run) => run.container)), ...pictures, ...paintedBoxes]);
}

/** A layout that leaves this much of the paper's width unused was made for a narrower roll. */
const NARROW = 0.9;

/**
 * Content that sticks out is moved onto the paper if that is enough, and else scaled down. A narrow layout of text goes
 * to the middle, where the printer's own symbols are.
 */
export function viewOf(extent: Box, paper: Paper, hasText: boolean): View {
  const room = paper.width / dotsPerPixel(paper);
  const fits = extent.left > -0.5 && extent.right < room + 0.5;
  const width = fits ? room : Math.max(room, widthOf(extent));
  const stays = fits && !(hasText && widthOf(extent) < room * NARROW);
  const left = stays ? 0 : centerOf(extent) - width / 2;
  const shrink = room / width;
  const [top, bottom] = [Math.floor(extent.top), Math.ceil(extent.bottom)];
  return { left, right: left + width, top, bottom, scale: dotsPerPixel(paper) * shrink, shrink };
}

/** The same view with a smaller `shrink`. The layout stays in the middle of the paper. */
export function scaledDown(view: View, shrink: number): View {
  const width = (widthOf(view) * view.shrink) / shrink;
  const left = centerOf(view) - width / 2;
  return { ...view, left, right: left + width, scale: (view.scale * shrink) / view.shrink, shrink };
}
