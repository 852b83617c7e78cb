import { checkLimit } from '../receipt/limits.js';
import type { ImageBlock, Pixels } from '../receipt/types.js';
import { type CanvasModule, createContext, needsCanvas } from '../support/canvas.js';
import { systemClock, withDeadline } from '../support/clock.js';
import { messageOf, PrintError, quote } from '../support/errors.js';
import type { Work } from '../support/slices.js';
import { type Gray, resize, writeGray } from './gray.js';

/** A decoded picture, which can be had in grey at any size. */
export interface Picture {
  width: number;
  height: number;
  toGray(width: number, height: number): Work<Gray>;
}

interface Decoded {
  width: number;
  height: number;
}

const LOAD_LIMIT_MS = 30_000;
const STRIP_ROWS = 512;

function fromPixels({ width, height, data }: Pixels): Picture {
  const gray = { width, height, data: new Uint8Array(width * height) };
  writeGray(data, gray.data);
  return { width, height, toGray: (toWidth, toHeight) => resize(gray, toWidth, toHeight) };
}

function isForeign(src: string): boolean {
  if (typeof location === 'undefined' || !/^(https?:)?\/\//i.test(src)) return false;
  return new URL(src, location.href).origin !== location.origin;
}

function failure(src: string, cause: unknown): PrintError {
  if (cause instanceof PrintError) return cause;
  const remedy = isForeign(src)
    ? 'It is on another origin, which must allow it with a CORS header; or serve it from this one.'
    : 'Check its address and its format.';
  return new PrintError('image-failed', `The image ${quote(src)} could not be read (${messageOf(cause)}). ${remedy}`, {
    cause,
  });
}

async function decode(src: string, canvas: CanvasModule | undefined): Promise<Decoded> {
  if (canvas?.loadImage) return canvas.loadImage(src);
  if (typeof Image !== 'undefined') {
    const image = new Image();
    if (isForeign(src)) image.crossOrigin = 'anonymous';
    // The load event comes before decoding, so an oversized picture is refused without unpacking it.
    await new Promise((resolve, reject) => {
      image.onload = resolve;
      image.onerror = (): void => reject(new Error('it did not load'));
      image.src = src;
    });
    return image;
  }
  if (typeof createImageBitmap === 'undefined') throw needsCanvas(`decode the image ${quote(src)}`);
  const response = await fetch(src);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return createImageBitmap(await response.blob());
}

/** An address can die after the page has loaded it, as a revoked blob URL does. The element still has the picture. */
async function decodeShown(shown: HTMLImageElement | undefined, src: string, cause: unknown): Promise<Decoded> {
  if (!shown?.naturalWidth || shown.currentSrc !== src || isForeign(src)) throw cause;
  return createImageBitmap(shown);
}

/** Draws in strips, because a canvas cannot be as long as a receipt. */
function* drawGray(image: Decoded, width: number, height: number, canvas: CanvasModule | undefined): Work<Gray> {
  const data = new Uint8Array(width * height);
  const context = createContext(canvas, width, Math.min(height, STRIP_ROWS));
  context.imageSmoothingQuality = 'high';
  for (let top = 0; top < height; top += STRIP_ROWS) {
    context.clearRect(0, 0, width, STRIP_ROWS);
    context.drawImage(image as CanvasImageSource, 0, -top, width, height);
    writeGray(context.getImageData(0, 0, width, Math.min(STRIP_ROWS, height - top)).data, data, top * width);
    yield;
  }
  return { width, height, data };
}

/** Pixels are copied and an address is requested before this returns, so later changes to either do not count. */
export async function loadPicture(
  { src = '', pixels }: ImageBlock,
  canvas?: CanvasModule,
  shown?: HTMLImageElement,
): Promise<Picture> {
  if (pixels) return fromPixels(pixels);
  const image = await withDeadline(
    systemClock,
    LOAD_LIMIT_MS,
    decode(src, canvas).catch((cause: unknown) => decodeShown(shown, src, cause)),
    () => new Error('no answer in 30 s'),
  ).catch((cause: unknown) => {
    throw failure(src, cause);
  });
  const { width, height } = image;
  if (!width || !height) throw failure(src, 'it has no size');
  checkLimit('pixels', width * height, `The image ${quote(src)}`);
  return {
    width,
    height,
    *toGray(toWidth, toHeight): Work<Gray> {
      try {
        return yield* drawGray(image, toWidth, toHeight, canvas);
      } catch (cause) {
        throw failure(src, cause);
      }
    },
  };
}
