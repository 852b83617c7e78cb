// Loads the image at an address as something that a canvas can draw, in a page, in a worker or in Node.
import { type CanvasModule, type Context, hasCanvas, needsCanvas } from '../support/canvas.js';
import { messageOf, PrintError, quote } from '../support/errors.js';
import { lazy } from '../support/lazy.js';

export interface DecodedImage {
  width: number;
  height: number;
  /** Draws the image by hand. It is set for an SVG in a worker, which `drawImage` does not take. */
  paint?(context: Context, top: number, width: number, height: number): void;
}

const loadDrawing = lazy('the code that draws SVG in a worker', () => import('./svg/drawing.js'));

export function isCrossOrigin(src: string): boolean {
  if (typeof location === 'undefined' || !/^(https?:)?\/\//i.test(src)) return false;
  return new URL(src, location.href).origin !== location.origin;
}

export function imageFailure(src: string, cause: unknown, remedy?: string): PrintError {
  if (cause instanceof PrintError) return cause;
  remedy ??= isCrossOrigin(src)
    ? 'It is on another origin, which must allow it with a CORS header; or serve it from this one.'
    : 'Check its address and its format.';
  return new PrintError('image-failed', `The image ${quote(src)} could not be read (${messageOf(cause)}). ${remedy}`, {
    cause,
  });
}

/** jsdom has an `Image` that never loads and never fails. It is recognised by its lack of `decode`. */
function loadsImages(): boolean {
  return typeof Image !== 'undefined' && 'decode' in Image.prototype;
}

/** Canvas modules take a file's path and not its URL. Node's own converter is not imported, since bundlers would trip over it. */
function pathOf(fileUrl: string): string {
  const { host, pathname } = new URL(fileUrl);
  return (host && `//${host}`) + decodeURIComponent(pathname).replace(/^\/(?=\w:)/, '');
}

async function decodeWithModule(src: string, load: (src: string) => Promise<DecodedImage>): Promise<DecodedImage> {
  try {
    return await load(src.startsWith('file:') ? pathOf(src) : src);
  } catch (cause) {
    if (typeof document === 'undefined' || loadsImages() || src.startsWith('data:')) throw cause;
    const remedy = 'No server stands behind a simulated page: let loadImage in the "canvas" option read its file.';
    throw imageFailure(src, cause, remedy);
  }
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
    return parseSvg(src, await file.text());
  }
}

async function parseSvg(src: string, source: string): Promise<DecodedImage> {
  const { Drawing, Undrawable } = await loadDrawing();
  try {
    return new Drawing(source);
  } catch (cause) {
    if (!(cause instanceof Undrawable)) throw cause;
    const remedy = 'Encode this receipt on the page, or give the picture as a PNG, a <canvas> or pixels.';
    throw imageFailure(src, `it is an SVG with ${cause.message}, which cannot be drawn in a worker`, remedy);
  }
}

export async function decode(src: string, canvas: CanvasModule | undefined): Promise<DecodedImage> {
  if (canvas?.loadImage) return decodeWithModule(src, canvas.loadImage.bind(canvas));
  if (hasCanvas(canvas) && loadsImages()) return decodeWithElement(src);
  if (hasCanvas(canvas) && typeof createImageBitmap !== 'undefined') return decodeInWorker(src);
  throw needsCanvas(`decode the image ${quote(src)}`);
}
