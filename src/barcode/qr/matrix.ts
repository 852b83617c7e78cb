import { Bitmap } from '../../image/bitmap.js';
import { alignmentRows, sideOf } from './capacity.js';
import { codewordsOf } from './codewords.js';
import { MASKS, penaltyOf } from './masks.js';
import { fieldsOf, type Segment } from './segments.js';

/** The levels L, M, Q and H as the format field numbers them. */
const LEVEL_CODES = [1, 0, 3, 2];

/** A value followed by its BCH check bits. */
function withCheckBits(value: number, generator: number, bits: number): number {
  let rest = value << bits;
  while (rest >> bits) rest ^= generator << (Math.clz32(generator) - Math.clz32(rest));
  return (value << bits) | rest;
}

function alignmentCentres(version: number): number[] {
  const rows = alignmentRows(version);
  const last = sideOf(version) - 7;
  // The distances between centres are one even number, and the first distance takes the remainder.
  // The standard's table departs from that at version 32.
  const step = version === 32 ? 26 : 2 * Math.ceil((last - 6) / (2 * (rows - 1)));
  return Array.from({ length: rows }, (_, i) => (i ? last - (rows - 1 - i) * step : 6));
}

/** The modules of one symbol, at one byte each. A dark module is 1. */
class Matrix {
  readonly side: number;
  readonly #modules: Uint8Array;
  /** 1 where a module belongs to a pattern, and so holds no data. */
  readonly #isFunctionModule: Uint8Array;

  constructor(version: number) {
    const side = (this.side = sideOf(version));
    this.#modules = new Uint8Array(side * side);
    this.#isFunctionModule = new Uint8Array(side * side);
    this.#rings(3, 3, [1, 1, 0, 1, 0]);
    this.#rings(side - 4, 3, [1, 1, 0, 1, 0]);
    this.#rings(3, side - 4, [1, 1, 0, 1, 0]);
    const centres = alignmentCentres(version);
    for (const y of centres)
      for (const x of centres) if (!this.#isFunctionModule[y * side + x]) this.#rings(x, y, [1, 0, 1]);
    for (let i = 8; i < side - 8; i++) this.#setMirrored(i, 6, 1 - (i % 2));
    this.#setFunctionModule(8, side - 8, 1);
    this.#format(0);
    if (version < 7) return;
    const bits = withCheckBits(version, 0x1f25, 12);
    for (let i = 0; i < 18; i++) this.#setMirrored(side - 11 + (i % 3), Math.floor(i / 3), (bits >> i) & 1);
  }

  /** Fills pairs of columns from the right, up and down in turn. */
  fill(words: number[]): void {
    const { side } = this;
    let bit = 0;
    for (let right = side - 1, up = true; right > 0; right -= right === 8 ? 3 : 2, up = !up)
      for (let i = 0; i < 2 * side; i++) {
        const at = (up ? side - 1 - (i >> 1) : i >> 1) * side + right - (i & 1);
        if (this.#isFunctionModule[at]) continue;
        this.#modules[at] = ((words[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1;
        bit++;
      }
  }

  masked(mask: number, level: number): Uint8Array {
    const { side } = this;
    this.#format(withCheckBits((LEVEL_CODES[level] << 3) | mask, 0x537, 10) ^ 0x5412);
    const modules = this.#modules.slice();
    for (let y = 0, at = 0; y < side; y++)
      for (let x = 0; x < side; x++, at++) if (!this.#isFunctionModule[at] && !MASKS[mask](x, y)) modules[at] ^= 1;
    return modules;
  }

  /** Writes the format bits twice: around the top left finder, and split between the other two finders. */
  #format(bits: number): void {
    for (let i = 0; i < 15; i++) {
      const dark = (bits >> i) & 1;
      if (i < 8) {
        this.#setFunctionModule(8, i < 6 ? i : i + 1, dark);
        this.#setFunctionModule(this.side - 1 - i, 8, dark);
      } else {
        this.#setFunctionModule(i === 8 ? 7 : 14 - i, 8, dark);
        this.#setFunctionModule(8, this.side - 15 + i, dark);
      }
    }
  }

  /** Draws concentric squares. `rings` gives the colour of each, from the centre outwards. */
  #rings(centreX: number, centreY: number, rings: number[]): void {
    const reach = rings.length - 1;
    for (let y = -reach; y <= reach; y++)
      for (let x = -reach; x <= reach; x++)
        this.#setFunctionModule(centreX + x, centreY + y, rings[Math.max(Math.abs(x), Math.abs(y))]);
  }

  #setMirrored(x: number, y: number, dark: number): void {
    this.#setFunctionModule(x, y, dark);
    this.#setFunctionModule(y, x, dark);
  }

  #setFunctionModule(x: number, y: number, dark: number): void {
    if (Math.min(x, y) < 0 || Math.max(x, y) >= this.side) return;
    this.#modules[y * this.side + x] = dark;
    this.#isFunctionModule[y * this.side + x] = 1;
  }
}

/** Draws the symbol, under the mask that scans best. */
export function drawMatrix(segments: Segment[], version: number, level: number): Bitmap {
  const fields = segments.flatMap((segment) => fieldsOf(segment, version));
  const matrix = new Matrix(version);
  const { side } = matrix;
  matrix.fill(codewordsOf(fields, version, level));
  const candidates = MASKS.map((_, mask) => matrix.masked(mask, level));
  const penalties = candidates.map((modules) => penaltyOf(modules, side));
  const best = candidates[penalties.indexOf(Math.min(...penalties))];
  return Bitmap.from(side, side, (x, y) => best[y * side + x]);
}
