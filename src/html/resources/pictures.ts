import { writeGray } from '../../image/gray.js';
import { createContext } from '../../support/canvas.js';
import type { BuiltTree } from '../page/build.js';
import { type Resources, resolveAddress, whenLoaded } from './resources.js';
import type { FrameStyles } from '../css/frame-styles.js';

/** A picture with more pixels than this is not enlarged on any paper, so it need not be examined. */
const MOST_ENLARGED_PIXELS = 600 * 600;

/** A picture in pure black and white, such as a small QR code, is enlarged without smoothing, which would blur it. */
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
    // The `alt` text takes the place of the picture, without the icon that a browser shows for a broken picture.
    const description = element.ownerDocument.createElement('span');
    description.textContent = image.alt;
    return element.replaceWith(description);
  }
  // The markup reader reads a <thermal-page>, and takes the pixels of each canvas in it. This copied canvas is blank,
  // so an <img> replaces it.
  if (image !== element && element.closest('thermal-page')) {
    for (const { name, value } of element.attributes) if (name !== 'style') image.setAttribute(name, value);
    image.style.cssText = (element as HTMLElement).style.cssText;
    return element.replaceWith(image);
  }
  // In a frame where scripts are off, a canvas shows no pixels, so its picture is given as CSS content.
  if (image !== element) (element as HTMLElement).style.content = `url(${data})`;
  if (element.getBoundingClientRect().width >= image.naturalWidth / 2 && isBlackAndWhite(image))
    styles.override(element, 'image-rendering:pixelated');
}

/** Loads only the pictures that are visible, so that a dead address in a hidden part gives no warning. */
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
