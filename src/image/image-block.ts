import { Bitmap } from './bitmap.js';
import { type Gray, resize } from './gray.js';
import type { Picture } from './load.js';
import type { ImageBlock } from '../receipt/types.js';
import { toBase64 } from '../support/to-base64.js';

const HEADER_BYTES = 62;

/** A BMP file of one bit a pixel, which needs no compressing and which every browser and canvas module reads. */
export function toBmp({ width, height, stride, data }: Bitmap): Uint8Array {
  const rowBytes = (stride + 3) & ~3;
  const file = new Uint8Array(HEADER_BYTES + rowBytes * height);
  const view = new DataView(file.buffer);
  file.set([0x42, 0x4d]);
  // The file's size, nothing, where the rows start; the header's size, the picture's, and one plane of one bit.
  [file.length, 0, HEADER_BYTES, 40, width, height, 0x10001].forEach((value, i) =>
    view.setUint32(2 + 4 * i, value, true),
  );
  // Of the two colours, the first is white.
  view.setUint32(54, 0xffffff, true);
  for (let y = 0; y < height; y++)
    file.set(data.subarray(y * stride, (y + 1) * stride), HEADER_BYTES + (height - 1 - y) * rowBytes);
  return file;
}

function grayOf(bitmap: Bitmap): Gray {
  const { width, height } = bitmap;
  const data = new Uint8Array(width * height).fill(255);
  for (let y = 0; y < height; y++) {
    const [start, end] = bitmap.inkedBytes(y);
    for (let x = start * 8; x < end * 8; x++) if (bitmap.get(x, y)) data[y * width + x] = 0;
  }
  return { width, height, data };
}

/**
 * Turns dots into an image block of receipt JSON. It also adds them to `drawn`, so that they need not be decoded again.
 */
export function imageBlock(bitmap: Bitmap, drawn: Map<ImageBlock, Picture>): ImageBlock {
  const { width, height } = bitmap;
  const block: ImageBlock = {
    type: 'image',
    src: `data:image/bmp;base64,${toBase64(toBmp(bitmap))}`,
    dither: 'threshold',
  };
  drawn.set(block, { width, height, bitmap, toGray: (toWidth, toHeight) => resize(grayOf(bitmap), toWidth, toHeight) });
  return block;
}

/** Any canvas can hold this many rows, in case a block is decoded from its JSON. */
const MAX_BLOCK_ROWS = 8192;

/** Some rows of a bitmap of any length as blocks, which share its memory. */
export function* imageBlocks(
  dots: Bitmap,
  drawn: Map<ImageBlock, Picture>,
  top = 0,
  bottom = dots.height,
): Generator<ImageBlock> {
  for (let y = top; y < bottom; y += MAX_BLOCK_ROWS) {
    const rows = Math.min(bottom - y, MAX_BLOCK_ROWS);
    const data = dots.data.subarray(y * dots.stride, (y + rows) * dots.stride);
    yield imageBlock(new Bitmap(dots.width, rows, data), drawn);
  }
}
