// Turns the layout into an SVG image, which is the only way to draw HTML onto a canvas.
import { PrintError } from '../../support/errors.js';
import { runInSlices } from '../../support/slices.js';
import { escapeXml } from '../../support/xml.js';
import { NOT_XML } from '../page/build.js';
import type { Page } from '../page/page.js';
import { heightOf, styleOf, widthOf } from '../page/tree.js';
import { fontFaceRule } from '../resources/fonts.js';
import { whenLoaded } from '../resources/resources.js';
import { flatten } from './flatten.js';
import { SAMPLE_ROWS, samplesOf, whenFontsShow } from './font-check.js';

const XHTML = 'http://www.w3.org/1999/xhtml';

function toXmlText(text: string): string {
  return escapeXml(text).replace(NOT_XML, '');
}

/** Resets every property of a wrapper element, so that the page's rules for `*` or `svg` do not change it. */
function wrapperStyle(declarations: string): string {
  return toXmlText(`all:initial;display:block;${declarations}`.replace(/;|$/g, '!important;'));
}

async function markupOf(
  { root, styles, fonts, hasShadows, view }: Page,
  width: number,
  height: number,
): Promise<string> {
  const html = root.ownerDocument.documentElement;
  const { tree, css } = hasShadows ? await runInSlices(flatten(html, styles.sheets)) : { tree: html, css: styles.css };
  const { innerWidth } = root.ownerDocument.defaultView as Window;
  // In the image, `rem` refers to the <svg>, which gets the font size of <html>. A size in `rem` on <html> would then
  // apply twice, so it is fixed in pixels.
  const { fontSize } = styleOf(html);
  const rem = fontSize === '16px' ? '' : `thermal-view>html{font-size:${fontSize}!important}`;
  const whole = height + fonts.length * SAMPLE_ROWS;
  const samples = samplesOf(fonts).map(
    ({ text, declarations }) =>
      `<thermal-view xmlns="${XHTML}" style="${wrapperStyle(declarations)}">${toXmlText(text)}</thermal-view>`,
  );
  // WebKit applies no viewBox to positioned boxes, so the scale is a transform on the HTML side.
  // The frame takes its direction from <body>, and that decides on which side a wide page sticks out.
  const { direction } = styleOf(root.ownerDocument.body ?? html);
  const scaled = wrapperStyle(
    `direction:${direction};width:${innerWidth}px;height:${Math.max(1, view.bottom)}px;transform-origin:0 0;` +
      `transform:scale(${view.scale}) translate(${-view.left}px,${-view.top}px)`,
  );
  const part = (top: number, rows: number, content: string): string =>
    `<foreignObject style="${wrapperStyle(`y:${top}px;width:${width}px;height:${rows}px;overflow:hidden`)}" y="${top}" width="${width}" height="${rows}">${content}</foreignObject>`;
  const body = new XMLSerializer().serializeToString(tree);
  const fontRules = await Promise.all(fonts.map((font) => fontFaceRule(font, css + body + samples.join(''))));
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${whole}" style="${wrapperStyle(`font-size:${fontSize};width:${width}px;height:${whole}px`)}">` +
    `<style>${toXmlText(fontRules.join('') + css + rem)}</style>` +
    part(0, height, `<thermal-view xmlns="${XHTML}" style="${scaled}">${body}</thermal-view>`) +
    part(height, whole - height, samples.join('')) +
    '</svg>'
  );
}

/** One pixel of the image is one dot. Its `width` and `height` cover the layout, without the font samples below it. */
export async function renderToImage(page: Page): Promise<HTMLImageElement> {
  const { view } = page;
  const [width, height] = [widthOf(view), heightOf(view)].map((side) => Math.max(1, Math.round(side * view.scale)));
  const markup = await markupOf(page, width, height);
  // A document remembers the addresses of its images, so the image belongs to the frame, which is soon thrown away.
  const image = page.root.ownerDocument.createElement('img');
  image.src = `data:image/svg+xml,${encodeURIComponent(markup)}`;
  if (!(await whenLoaded(image)))
    throw new PrintError(
      'image-failed',
      'The browser would not draw the layout. If the page has a Content Security Policy, its img-src needs "data:".',
    );
  await whenFontsShow(image, page.fonts, height);
  return Object.assign(image, { width, height });
}
