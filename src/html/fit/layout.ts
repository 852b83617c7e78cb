// Measures the layout that the frame has now, and places it on the paper.
import type { Paper } from '../../job/snapshot.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import type { Ink } from '../color/ink.js';
import type { Paint } from '../color/paints.js';
import type { FrameStyles } from '../css/frame-styles.js';
import type { TrialStyles } from '../css/trial-styles.js';
import { FAR_LEFT } from '../geometry/clipping.js';
import { type Geometry, measureGeometry } from '../geometry/measure.js';
import type { BuiltTree } from '../page/build.js';
import { type Box, intersection, styleOf, union, widthOf } from '../page/tree.js';
import type { LabelRoom } from './label.js';
import { extentOf, scaledDown, type View, viewOf } from './view.js';

/** In em. This is room for a marker such as "10." and the space after it. */
export const MARKER_WIDTH = 1.7;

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

/** The margin keeps a page that runs from right to left from growing past the left edge, where it would count as hidden. */
export function pageAtLeast(width: number, root: Element): string {
  const { innerWidth } = root.ownerDocument.defaultView as Window;
  return `min-width:${width}px;margin-right:${Math.min(0, innerWidth - width)}px`;
}

/** No API gives the box of a list's marker, so this is the part of the list's indent that a marker can take. */
function markersOf({ runs }: Geometry): Box[] {
  return runs.flatMap(({ listItems, top, bottom }) =>
    listItems.flatMap((item) => {
      const { listStyleType, listStylePosition, fontSize } = styleOf(item);
      if (listStyleType === 'none' || listStylePosition === 'inside') return [];
      const { left, right } = item.getBoundingClientRect();
      const width = MARKER_WIDTH * parseFloat(fontSize);
      const list = (item.parentElement ?? item).getBoundingClientRect();
      return [intersection({ left: left - width, right: right + width, top, bottom }, list)];
    }),
  );
}

/** As a browser does for print, content that is too wide gets a wider page, so that what is centred stays so. */
function widen({ root, ancestors }: BuiltTree, extent: Box, styles: FrameStyles | TrialStyles): boolean {
  const own = root.getBoundingClientRect();
  const sticksOut = (extent.right > own.right + 1 || extent.left < own.left - 1) && widthOf(extent) > own.width + 1;
  if (!sticksOut && own.left > FAR_LEFT) return false;
  styles.override(ancestors[0], pageAtLeast(Math.ceil(widthOf(union([extent, own]))), root));
  styles.apply();
  const { left, width } = root.getBoundingClientRect();
  return width !== own.width || left !== own.left;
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
  const hasText = geometry.runs.length > 0;
  let view = viewOf(extent, input.paper, hasText);
  const marked = union([extent, ...markersOf(geometry)]);
  if (marked.left < view.left - 1 || marked.right > view.right + 1) view = viewOf(marked, input.paper, hasText);
  const shrink = input.label?.largestShrink(geometry, view.top) ?? 1;
  const isTooTall = shrink < view.shrink;
  return { geometry, view: isTooTall ? scaledDown(view, shrink) : view, width: widthOf(view), isTooTall };
}
