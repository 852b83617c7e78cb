import { type CanvasModule, type Context, createContext } from '../support/canvas.js';
import type { Work } from '../support/slices.js';
import type { DecodedImage } from './decode.js';
import { type Gray, writeGray } from './gray.js';

/** A strip of this many rows is read back in a few milliseconds, which keeps the page responsive. */
const STRIP_ROWS = 512;

/** No paper is wider, so a wider canvas is not worth keeping in memory. */
const MAX_REUSED_WIDTH = 1024;

/** Creating a canvas takes longer than drawing a photo on it, so the last one is cleared and reused. */
let spareContext: Context | undefined;

function takeContext(canvas: CanvasModule | undefined, width: number, height: number): Context {
  const context = canvas ? undefined : spareContext;
  if (!context || context.isContextLost?.()) return createContext(canvas, width, height);
  spareContext = undefined;
  if (context.canvas.width >= width && context.canvas.height >= height) return context;
  return createContext(undefined, Math.max(width, context.canvas.width), Math.max(height, context.canvas.height));
}

/** Draws in strips, because a canvas cannot be as long as a receipt. */
export function* drawGray(
  image: DecodedImage,
  width: number,
  height: number,
  canvas: CanvasModule | undefined,
  quality: ImageSmoothingQuality = 'high',
): Work<Gray> {
  const context = takeContext(canvas, width, Math.min(height, STRIP_ROWS));
  context.imageSmoothingQuality = quality;
  let data: Uint8Array | undefined;
  for (let top = 0; top < height; top += STRIP_ROWS) {
    if (image.paint) image.paint(context, -top, width, height);
    else context.drawImage(image as CanvasImageSource, 0, -top, width, height);
    const rgba = context.getImageData(0, 0, width, Math.min(STRIP_ROWS, height - top)).data;
    context.clearRect(0, 0, MAX_REUSED_WIDTH + width, STRIP_ROWS);
    // Allocating memory is slow, so a picture of a single strip writes its grey values over its own RGBA values.
    data ??=
      height > STRIP_ROWS
        ? new Uint8Array(width * height)
        : new Uint8Array(rgba.buffer, rgba.byteOffset, width * height);
    writeGray(rgba, data, top * width);
    yield;
  }
  // A canvas that a cross-origin picture has tainted is never kept, because `getImageData` has thrown before this line.
  if (!canvas && width <= MAX_REUSED_WIDTH) spareContext = context;
  return { width, height, data: data ?? new Uint8Array() };
}
