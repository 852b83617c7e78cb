import * as fields from '../receipt/fields.js';
import { checkLimit } from '../receipt/limits.js';
import type { Align, ImageBlock } from '../receipt/types.js';
import { createContext, hasCanvas } from '../support/canvas.js';
import { messageOf, PrintError } from '../support/errors.js';
import {
  asLength,
  asWord,
  attribute,
  compact,
  describeElement,
  isPercent,
  markupError,
  parseLength,
} from './attributes.js';
import type { StyledElement, Reader } from './reader.js';
import { widthOf } from './tables/read-table.js';

type Source = Pick<ImageBlock, 'src' | 'pixels'>;

const XLINK = 'http://www.w3.org/1999/xlink';

function fromImg(image: HTMLImageElement, reader: Reader): Source {
  // currentSrc lags behind a change of src, so it is used only where the browser has a choice to make.
  const chosen = image.srcset || image.parentElement?.localName === 'picture' ? image.currentSrc : '';
  const src = chosen || (image.getAttribute('src')?.trim() && image.src) || image.srcset.trim().split(/,?\s/)[0];
  if (!src) throw markupError(image, 'has no "src" attribute');
  reader.images.set(src, image);
  return { src };
}

function fromCanvas(canvas: HTMLCanvasElement, asJson: boolean): Source {
  const { width, height } = canvas;
  checkLimit('pixels', width * height, `${describeElement(canvas)} of ${width}×${height} pixels`);
  if (!hasCanvas(undefined) && !(asJson && canvas.toDataURL()))
    throw new PrintError(
      'needs-canvas',
      `${describeElement(canvas)} can be read only in a real browser. A simulated DOM such as jsdom draws nothing on it.`,
    );
  try {
    if (asJson) return { src: canvas.toDataURL() };
    const context = createContext(undefined, width, height);
    context.drawImage(canvas, 0, 0);
    return { pixels: { width, height, data: context.getImageData(0, 0, width, height).data } };
  } catch (cause) {
    throw new PrintError(
      'image-failed',
      `${describeElement(canvas)} could not be read (${messageOf(cause)}). It must have a size, and pictures from other origins on it need CORS.`,
      { cause },
    );
  }
}

/**
 * Serialises an inline SVG as a picture. Outside the page it needs an explicit size, and copies of what `<use>` refers
 * to.
 */
function fromSvg(svg: SVGSVGElement): Source {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const [, , boxWidth = 300, boxHeight = 150] =
    svg
      .getAttribute('viewBox')
      ?.trim()
      .split(/[\s,]+/)
      .map(Number) ?? [];
  const [width, height] = ['width', 'height']
    .map((name) => parseLength(svg.getAttribute(name) ?? ''))
    .map((side) => (typeof side === 'number' ? side : undefined));
  const shape = svg.hasAttribute('viewBox') ? boxWidth / boxHeight : undefined;
  copy.setAttribute('width', String(width ?? (height && shape ? height * shape : boxWidth)));
  copy.setAttribute('height', String(height ?? (width && shape ? width / shape : boxHeight)));
  // A border would be drawn inside the picture, and cut off on two sides.
  if (svg.getAttribute('style')?.includes('border')) copy.style.border = 'none';
  const definitions = copy.appendChild(svg.ownerDocument.createElementNS(svg.namespaceURI, 'defs'));
  for (const use of svg.querySelectorAll('use')) {
    const href = use.getAttribute('href') ?? use.getAttribute('xlink:href') ?? use.getAttributeNS(XLINK, 'href');
    const target = href?.startsWith('#') && (svg.getRootNode() as Document).getElementById?.(href.slice(1));
    if (target && !svg.contains(target)) definitions.append(target.cloneNode(true));
  }
  return { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}` };
}

function alignOfPicture({ css, context }: StyledElement): Align | undefined {
  if (css['margin-left'] === 'auto') return css['margin-right'] === 'auto' ? 'center' : 'right';
  return css.float === 'left' || css.float === 'right'
    ? css.float
    : (context.align ?? (context.dir === 'rtl' ? 'right' : undefined));
}

export function readPicture(styled: StyledElement, reader: Reader): ImageBlock {
  const { element, tag, css } = styled;
  const source =
    tag === 'img'
      ? fromImg(element as HTMLImageElement, reader)
      : tag === 'svg'
        ? fromSvg(element as SVGSVGElement)
        : fromCanvas(element as HTMLCanvasElement, reader.asJson);
  const height = parseLength(css.height ?? '') ?? attribute(element, 'height', asLength);
  return compact({
    type: 'image',
    ...source,
    width: widthOf(styled),
    maxWidth: parseLength(css['max-width'] ?? ''),
    // A percentage height is ignored, because a roll has no height.
    height: isPercent(height) ? undefined : height,
    dither: attribute(element, 'dither', asWord(fields.image.dither)),
    align: alignOfPicture(styled),
  });
}
