import { writeGray } from '../../image/gray.js';
import { createContext } from '../../support/canvas.js';
import type { BuiltTree } from '../page/build.js';
import { type Resources, resolveAddress, whenLoaded } from './resources.js';
import type { FrameStyles } from '../css/frame-styles.js';

/** A larger picture is not enlarged on any paper. */
const MOST_ENLARGED_PIXELS = 600 * 600;

/** Smoothing would blur the squares of a small QR code into greys. */
function isBlackAndWhite(image: HTMLImageElement): boolean {
  const { naturalWidth: width, naturalHeight: height } = image;
  if (!width || width * height > MOST_ENLARGED_PIXELS || image.src.startsWith('data:image/svg')) return false;
  const context = createContext(undefined, width, height);
  context.drawImage(image, 0, 0);
  const gray = new Uint8Array(width * height);
  writeGray(context.getImageData(0, 0, width, height).data, gray);
  return gray.every((light) => light < 64 || light > 192);
}

async function show(element: Element, address: string, files: Resources, styles: FrameStyles): Promise<void> {
  const data = address ? await files.picture(address) : undefined;
  if (element.localName === 'image') return element.setAttribute('href', data ?? '');
  const image = (
    element.localName === 'img' ? element : element.ownerDocument.createElement('img')
  ) as HTMLImageElement;
  if (data) image.src = data;
  if (!data || !(await whenLoaded(image))) {
    if (data) files.warn('picture', address, 'it is not in a format that this browser knows', 'it was left out');
    // A browser shows the description, though not the sign for a broken picture that goes with it.
    const description = element.ownerDocument.createElement('span');
    description.textContent = image.alt;
    return element.replaceWith(description);
  }
  // The reader of markup, which reads a page, takes a canvas by its pixels, and this one has none.
  if (image !== element && element.closest('thermal-page')) {
    for (const { name, value } of element.attributes) if (name !== 'style') image.setAttribute(name, value);
    image.style.cssText = (element as HTMLElement).style.cssText;
    return element.replaceWith(image);
  }
  // Where no script runs, a canvas shows only what its style gives it.
  if (image !== element) (element as HTMLElement).style.content = `url(${data})`;
  if (element.getBoundingClientRect().width >= image.naturalWidth / 2 && isBlackAndWhite(image))
    styles.override(element, 'image-rendering:pixelated');
}

/** Loads the pictures that can be seen. One that is hidden in print may be dead without harm. */
export async function showPictures(
  { pictures }: BuiltTree,
  base: string,
  files: Resources,
  styles: FrameStyles,
): Promise<void> {
  const wanted = [...pictures].filter(
    ([element]) => element.localName === 'image' || element.checkVisibility({ visibilityProperty: true }),
  );
  await Promise.all(
    wanted.map(([element, address]) => show(element, address && resolveAddress(address, base), files, styles)),
  );
}
