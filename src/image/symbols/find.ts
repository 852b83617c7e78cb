import type { Work } from '../../support/slices.js';
import { Bitmap } from '../bitmap.js';
import type { Gray } from '../gray.js';
import { transpose, transposeBox } from './grid.js';
import { findLinear } from './linear.js';
import { inkIslands, readMatrix } from './matrix.js';
import { findPdf417 } from './pdf417.js';
import type { FoundSymbol } from './types.js';

/** In dots. Nothing lower than this, about 1.5 mm, can be aimed at with a scanner. */
export const MIN_SYMBOL_SIZE = 12;

/** A little above the middle, so that a narrow bar of dark grey ink keeps its width. */
const SEARCH_THRESHOLD = 144;

/** Makes the black and white picture in which symbols are looked for. */
export function* toSearchPicture({ width, height, data }: Gray): Work<Bitmap> {
  const picture = new Bitmap(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (data[y * width + x] < SEARCH_THRESHOLD) picture.set(x, y);
    yield;
  }
  return picture;
}

function transposeSymbol({ box, axes, pitch, modules }: FoundSymbol): FoundSymbol {
  return { box: transposeBox(box), axes: axes === 'x' ? 'y' : axes, pitch, modules: modules && transpose(modules) };
}

/** Finds the symbols that are upright or turned by quarters, in a picture that has `scale` pixels to a dot. */
export function* findSymbols(picture: Bitmap, scale: number): Work<FoundSymbol[]> {
  const minSize = Math.round(MIN_SYMBOL_SIZE * scale);
  const matrices: FoundSymbol[] = [];
  for (const box of inkIslands(picture, minSize)) {
    const symbol = box && readMatrix(picture, box);
    if (symbol) matrices.push(symbol);
    yield;
  }
  const findUpright = (bitmap: Bitmap, known: FoundSymbol[]): FoundSymbol[] => {
    const stacked = findPdf417(bitmap, Math.max(1, minSize >> 1));
    const taken = [...known, ...stacked].map(({ box }) => box);
    return [...stacked, ...findLinear(bitmap, minSize, taken)];
  };
  const upright = [...matrices, ...findUpright(picture, matrices)];
  yield;
  const transposed = transpose(picture);
  yield;
  return [...upright, ...findUpright(transposed, upright.map(transposeSymbol)).map(transposeSymbol)];
}
