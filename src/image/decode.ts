// Loads the image at an address as something that a canvas can draw, in a page, in a worker or in Node.
import { type CanvasModule, type Context, hasCanvas, needsCanvas } from '../support/canvas.js';
import { quote } from '../support/errors.js';
import { lazy } from '../support/lazy.js';
import { isCrossOrigin } from './failure.js';

export interface DecodedImage {
  width: number;
  height: number;
  /** Draws the image by hand. It is set for an SVG in a worker, which `drawImage` does not take. */
  paint?(context: Context, top: number, width: number, height: number): void;
}

const loadDrawing = lazy('the code that draws SVG in a worker', () => import('./svg/drawing.js'));
const loadModuleDecoder = lazy('the code for a canvas module', () => import('./decode-with-module.js'));

/** jsdom has an `Image` that never loads and never fails. It is recognised by its lack of `decode`. */
function loadsImages(): boolean {
  return typeof Image !== 'undefined' && 'decode' in Image.prototype;
}

async function decodeWithElement(src: string): Promise<DecodedImage> {
  const image = new Image();
  if (isCrossOrigin(src)) image.crossOrigin = 'anonymous';
  image.src = src;
  // An image in the page's cache is complete at once, so there is no need to wait for its event.
  if (image.complete && image.naturalWidth) return image;
  // The load event comes before decoding, so an oversized picture is refused without unpacking it.
  await new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = (): void => reject(new Error('it did not load'));
  });
  return image;
}

async function decodeInWorker(src: string): Promise<DecodedImage> {
  const response = await fetch(src);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const file = await response.blob();
  try {
    return await createImageBitmap(file);
  } catch (cause) {
    if (!file.type.startsWith('image/svg')) throw cause;
    return (await loadDrawing()).drawingOf(src, await file.text());
  }
}

export async function decode(src: string, canvas: CanvasModule | undefined): Promise<DecodedImage> {
  if (canvas?.loadImage) {
    const isSimulatedPage = typeof document !== 'undefined' && !loadsImages();
    return (await loadModuleDecoder()).decodeWithModule(src, canvas.loadImage.bind(canvas), isSimulatedPage);
  }
  if (hasCanvas(canvas) && loadsImages()) return decodeWithElement(src);
  if (hasCanvas(canvas) && typeof createImageBitmap !== 'undefined') return decodeInWorker(src);
  throw needsCanvas(`decode the image ${quote(src)}`);
}
