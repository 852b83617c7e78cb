// Decides how large a page is drawn, which way up, and where on the paper.
import { type Box, heightOf, union, widthOf } from '../image/box.js';
import type { Gray } from '../image/gray.js';

/** The printable area in dots. A roll has no height. */
export interface Room {
  width: number;
  height?: number;
}

/** A label is turned only if that makes its content this much larger, since upright is what its maker expects. */
const MIN_GAIN_OF_TURNING = 1.05;
/** Lighter than this, a pixel is paper or a tint that prints nothing. */
const INK_BELOW = 232;

/** The box around all pixels that may leave dots. It is undefined for a blank page. */
export function inkOf({ width, height, data }: Gray): Box | undefined {
  const rows: Box[] = [];
  for (let top = 0; top < height; top++) {
    let [left, right] = [0, width];
    while (left < width && data[top * width + left] >= INK_BELOW) left++;
    while (right > left && data[top * width + right - 1] >= INK_BELOW) right--;
    if (left < right) rows.push({ left, right, top, bottom: top + 1 });
  }
  return rows.length ? union(rows) : undefined;
}

/** For ink of a true size in dots: the factor that makes it fit, which is never above 1, and whether to turn it. */
export function fitInk(width: number, height: number, room: Room): { zoom: number; isTurned: boolean } {
  const zoomFor = (across: number, along: number): number =>
    Math.min(1, room.width / across, (room.height ?? Infinity) / along);
  const [upright, turned] = [zoomFor(width, height), zoomFor(height, width)];
  const isTurned = room.height !== undefined && turned > MIN_GAIN_OF_TURNING * upright;
  return { zoom: isTurned ? turned : upright, isTurned };
}

/**
 * Where a window of `size` starts along one axis. The page is centred on the paper if its ink then fits, which keeps
 * each thing in its place on a label or a roll of the page's own size. Otherwise the ink is centred.
 */
function startOf(size: number, pageSize: number, inkStart: number, inkEnd: number): number {
  const centered = Math.round((pageSize - size) / 2);
  return centered <= inkStart && centered + size >= inkEnd ? centered : Math.round((inkStart + inkEnd - size) / 2);
}

/** The part of a page that goes on the paper, in dots. On a roll, it has `margin` blank rows above and below the ink. */
export function windowOf(page: Box, ink: Box, room: Room, margin: number): Box {
  const left = startOf(room.width, widthOf(page), ink.left, ink.right);
  const across = { left, right: left + room.width };
  if (room.height === undefined)
    return { ...across, top: Math.floor(ink.top) - margin, bottom: Math.ceil(ink.bottom) + margin };
  const top = startOf(room.height, heightOf(page), ink.top, ink.bottom);
  return { ...across, top, bottom: top + room.height };
}
