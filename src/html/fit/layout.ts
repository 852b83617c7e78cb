// Measures the layout that the frame has now, and places it on the paper.
import type { Paper } from '../../job/snapshot.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import type { Ink } from '../color/ink.js';
import type { Paint } from '../color/paints.js';
import type { FrameStyles } from '../css/frame-styles.js';
import type { TrialStyles } from '../css/trial-styles.js';
import { type Geometry, measureGeometry } from '../geometry/measure.js';
import type { BuiltTree } from '../page/build.js';
import { type Box, union, widthOf } from '../page/tree.js';
import type { LabelRoom } from './label.js';
import { extentOf, scaledDown, type View, viewOf } from './view.js';

/** A receipt in the frame, in black and white, whose layout may still be changed. */
export interface FitInput {
  tree: BuiltTree;
  paints: Paint[];
  inks: Map<Element, Ink>;
  styles: FrameStyles;
  paper: Paper;
  warnings: Warnings;
  /** Undefined on a roll. */
  label?: LabelRoom;
}

export interface Layout {
  geometry: Geometry;
  view: View;
  /** The width of the page in pixels, before any scaling for the height of a label. */
  width: number;
  /** Whether the height of a label scaled it down further than its width did. */
  isTooTall: boolean;
}

export function geometryOf({ tree, inks, warnings }: FitInput): Work<Geometry> {
  return measureGeometry(tree.root, inks, warnings);
}

/** As a browser does for print, content that is too wide gets a wider page, so that what is centred stays so. */
function widen({ root, ancestors }: BuiltTree, extent: Box, styles: FrameStyles | TrialStyles): boolean {
  const own = root.getBoundingClientRect();
  if (extent.right <= own.right + 1 && extent.left >= own.left - 1) return false;
  if (widthOf(extent) <= own.width + 1) return false;
  styles.override(ancestors[0], `min-width:${Math.ceil(widthOf(union([extent, own])))}px`);
  styles.apply();
  return root.getBoundingClientRect().width !== own.width;
}

/** `measured` is the geometry that the frame has now. */
export function* placeOnPaper(input: FitInput, measured: Geometry, styles: FrameStyles | TrialStyles): Work<Layout> {
  const geometry = widen(input.tree, extentOf(measured), styles) ? yield* geometryOf(input) : measured;
  // No API gives the box of `::before` or `::after`, so the box of their element is used instead.
  const hosts = input.paints
    .filter(({ pseudo, characters }) => pseudo && characters)
    .map(({ element }) => element.getBoundingClientRect())
    .filter((box) => box.width > 1 && box.right > 0);
  const { top, bottom } = input.tree.root.getBoundingClientRect();
  const extent = union([extentOf(geometry), ...hosts, { left: Infinity, right: -Infinity, top, bottom }]);
  const view = viewOf(extent, input.paper, geometry.runs.length > 0);
  const shrink = input.label?.largestShrink(geometry, view.top) ?? 1;
  const isTooTall = shrink < view.shrink;
  return { geometry, view: isTooTall ? scaledDown(view, shrink) : view, width: widthOf(view), isTooTall };
}
