// Large modules need no whole dots. But dithering leaves specks in them where their ink is not quite black, or blurred.
import type { Bitmap } from '../bitmap.js';
import { type Box, heightOf, widthOf } from '../box.js';
import { clear } from '../ink.js';
import type { FoundSymbol } from './types.js';

/** The true colour at any point of the paper, also between dots. */
export type IsBlack = (x: number, y: number) => boolean;

/** A symbol with fewer wrong dots than this share scans as it is, and keeps its dots. */
const MAX_SPECKS = 0.005;

/** Counts the wrong dots that are not on an edge. The middle is left out, since it may hold a logo that is dithered. */
function countSpecks(paper: Bitmap, box: Box, isBlack: IsBlack): number {
  const isMiddle = (at: number, start: number, length: number): boolean =>
    Math.abs((at - start) / length - 0.5) < 1 / 6;
  let specks = 0;
  for (let y = Math.ceil(box.top); y + 1 < box.bottom; y++)
    for (let x = Math.ceil(box.left); x + 1 < box.right; x++) {
      if (isMiddle(x, box.left, widthOf(box)) && isMiddle(y, box.top, heightOf(box))) continue;
      const wrong = !paper.get(x, y);
      if ([0, 1].every((dx) => isBlack(x + dx, y) === wrong && isBlack(x + dx, y + 1) === wrong)) specks++;
    }
  return specks;
}

/** Gives the colour of the whole module around a point, which squares off blurred corners. A logo keeps its detail. */
function byModule({ box, modules }: FoundSymbol, isBlack: IsBlack): IsBlack {
  if (!modules) return isBlack;
  const [width, height] = [widthOf(box) / modules.width, heightOf(box) / modules.height];
  return (x, y) => {
    const centerX = box.left + (Math.floor((x - box.left) / width) + 0.5) * width;
    const centerY = box.top + (Math.floor((y - box.top) / height) + 0.5) * height;
    const black = isBlack(centerX, centerY);
    const isEven = [-0.25, 0.25].every(
      (side) =>
        isBlack(centerX + side * width, centerY) === black && isBlack(centerX, centerY + side * height) === black,
    );
    return isEven ? black : isBlack(x, y);
  };
}

/** Draws a speckled symbol again in its place, in solid black. `halo` is the area to erase. */
export function despeckle(paper: Bitmap, symbol: FoundSymbol, halo: Box, isBlack: IsBlack): void {
  const { box } = symbol;
  if (countSpecks(paper, box, isBlack) <= MAX_SPECKS * widthOf(box) * heightOf(box)) return;
  clear(paper, halo.left, halo.top, widthOf(halo), heightOf(halo));
  const isModuleBlack = byModule(symbol, isBlack);
  for (let y = Math.round(box.top); y + 0.5 < box.bottom; y++)
    for (let x = Math.round(box.left); x + 0.5 < box.right; x++) if (isModuleBlack(x + 0.5, y + 0.5)) paper.set(x, y);
}
