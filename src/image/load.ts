import { checkLimit } from '../receipt/limits.js';
import type { ImageBlock, Pixels } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { systemClock, withDeadline } from '../support/clock.js';
import { quote } from '../support/errors.js';
import type { Work } from '../support/slices.js';
import type { Bitmap } from './bitmap.js';
import { decode, type DecodedImage } from './decode.js';
import { drawGray } from './draw.js';
import { imageFailure, isCrossOrigin } from './failure.js';
import { type Gray, resize, writeGray } from './gray.js';

/** A decoded picture, which can be converted to grey at any size. */
export interface Picture {
  width: number;
  height: number;
  /** Set if the picture is black and white dots already. At its own size, these print with no conversion. */
  bitmap?: Bitmap;
  toGray(width: number, height: number, quality?: ImageSmoothingQuality): Work<Gray>;
}

/** A server that never answers must not hold up the print queue for ever. */
const LOAD_LIMIT_MS = 30_000;

function fromPixels({ width, height, data }: Pixels): Picture {
  const gray = { width, height, data: new Uint8Array(width * height) };
  writeGray(data, gray.data);
  return { width, height, toGray: (toWidth, toHeight) => resize(gray, toWidth, toHeight) };
}

/** An address can stop working after the page has loaded it, as a revoked blob URL does. The element still has the picture. */
async function decodeFromElement(
  shown: HTMLImageElement | undefined,
  src: string,
  cause: unknown,
): Promise<DecodedImage> {
  if (!shown?.naturalWidth || shown.currentSrc !== src || isCrossOrigin(src)) throw cause;
  return createImageBitmap(shown);
}

/** Pixels are copied and an address is requested before this returns, so later changes to either do not affect the print. */
export async function loadPicture(
  { src: checkedSrc, pixels }: ImageBlock,
  canvas?: CanvasModule,
  shown?: HTMLImageElement,
): Promise<Picture> {
  if (pixels) return fromPixels(pixels);
  // Checking the receipt has turned every kind of source into a URL.
  const src = checkedSrc as string;
  const image = await withDeadline(
    systemClock,
    LOAD_LIMIT_MS,
    decode(src, canvas).catch((cause: unknown) => decodeFromElement(shown, src, cause)),
    () => new Error('no answer in 30 s'),
  ).catch((cause: unknown) => {
    throw imageFailure(src, cause);
  });
  const { width, height } = image;
  if (!width || !height) throw imageFailure(src, 'it has no size');
  checkLimit('pixels', width * height, `The image ${quote(src)}`);
  return {
    width,
    height,
    *toGray(toWidth, toHeight, quality): Work<Gray> {
      try {
        return yield* drawGray(image, toWidth, toHeight, canvas, quality);
      } catch (cause) {
        throw imageFailure(src, cause);
      }
    },
  };
}
