import type { Pixels } from '../receipt/types.js';
import type { Work } from '../support/slices.js';

/** One byte a pixel, from 0 (black) to 255 (white). */
export interface Gray {
  width: number;
  height: number;
  data: Uint8Array;
}

/** Writes the lightness of RGBA pixels as seen on white paper. */
export function writeGray(rgba: Pixels['data'], gray: Uint8Array, offset = 0): void {
  const bytes = Array.isArray(rgba) || rgba.byteOffset % 4 ? Uint8Array.from(rgba) : rgba;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    // 77 red + 150 green + 29 blue, with red and blue weighed in one multiplication.
    const light = ((Math.imul(word & 0xff00ff, 0x4d001d) >>> 16) + ((word >> 8) & 255) * 150) >> 8;
    const alpha = word >>> 24;
    gray[offset + i] = alpha === 255 ? light : 255 - ((((255 - light) * alpha + 127) / 255) | 0);
  }
}

/** Each new pixel is the mean of all that it covers, so thin lines fade rather than vanish. */
export function* resize(source: Gray, width: number, height: number): Work<Gray> {
  if (width === source.width && height === source.height) return source;
  const data = new Uint8Array(width * height);
  const [stepX, stepY] = [source.width / width, source.height / height];
  const sums = new Float32Array(source.width);
  const overlap = (at: number, index: number, step: number): number =>
    Math.min(at + 1, (index + 1) * step) - Math.max(at, index * step);
  for (let y = 0; y < height; y++) {
    // Stretched tall, a row that lies within the same source row as the one above is a copy of it.
    if (y > 0 && (y + 1) * stepY <= Math.floor((y - 1) * stepY) + 1) {
      data.copyWithin(y * width, (y - 1) * width, y * width);
      continue;
    }
    sums.fill(0);
    for (let row = Math.floor(y * stepY); row < Math.min(source.height, (y + 1) * stepY); row++) {
      const weight = overlap(row, y, stepY);
      for (let x = 0, at = row * source.width; x < source.width; x++) sums[x] += source.data[at + x] * weight;
    }
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let column = Math.floor(x * stepX); column < Math.min(source.width, (x + 1) * stepX); column++)
        sum += sums[column] * overlap(column, x, stepX);
      data[y * width + x] = Math.min(255, Math.round(sum / (stepX * stepY)));
    }
    yield;
  }
  return { width, height, data };
}
