import { type CanvasModule, type Context, createContext } from '../support/canvas.js';
import type { Work } from '../support/slices.js';
import type { DecodedImage } from './decode.js';
import { type Gray, writeGray } from './gray.js';

const STRIP_ROWS = 512;

/** No paper is wider. */
const MAX_REUSED_WIDTH = 1024;

/** A new canvas costs more than drawing a photo on it, so the last is kept, blank, for the next picture. */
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
): Work<Gray> {
  const context = takeContext(canvas, width, Math.min(height, STRIP_ROWS));
  context.imageSmoothingQuality = 'high';
  let data: Uint8Array | undefined;
  for (let top = 0; top < height; top += STRIP_ROWS) {
    if (image.paint) image.paint(context, -top, width, height);
    else context.drawImage(image as CanvasImageSource, 0, -top, width, height);
    const rgba = context.getImageData(0, 0, width, Math.min(STRIP_ROWS, height - top)).data;
    context.clearRect(0, 0, MAX_REUSED_WIDTH + width, STRIP_ROWS);
    // Fresh memory is slow, so the grey of a single strip takes the place of its colours.
    data ??=
      height > STRIP_ROWS
        ? new Uint8Array(width * height)
        : new Uint8Array(rgba.buffer, rgba.byteOffset, width * height);
    writeGray(rgba, data, top * width);
    yield;
  }
  // A picture from another origin taints the canvas for good, but then reading it has thrown.
  if (!canvas && width <= MAX_REUSED_WIDTH) spareContext = context;
  return { width, height, data: data ?? new Uint8Array() };
}
