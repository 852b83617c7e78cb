// Takes the receipt out of its place in the app, such as a hidden panel or a scrolling dialog, and puts it on paper.
import type { BuiltTree } from './build.js';
import type { Size } from '../css/syntax.js';
import type { Paint } from '../color/paints.js';
import type { FrameStyles } from '../css/frame-styles.js';
import { declared, parentOf, PSEUDOS, styleOf } from './tree.js';

const NO_EFFECTS =
  'transform:none;translate:none;scale:none;rotate:none;opacity:1;filter:none;clip:auto;clip-path:none';
const EXPANDED = 'overflow:visible;height:auto;max-height:none;contain:none;flex-shrink:0';
const NO_BOX = `display:block;float:none;margin:0;padding:0;border:0;outline:0;background:none;mask:none;columns:auto;zoom:1;min-width:0;max-width:none;${EXPANDED};${NO_EFFECTS}`;

/** The widest roll of paper, 120 mm, in pixels. A page that is no wider was made for a roll, so its width is kept. */
export const WIDEST_ROLL = 454;

function clearAncestor(element: Element, styles: FrameStyles, viewport: Size): void {
  const isPage = element.localName === 'html' || element.localName === 'body';
  const own = isPage ? declared(element, 'width') : undefined;
  const width = own?.endsWith('px') && parseFloat(own) <= WIDEST_ROLL ? own : 'auto';
  // In the SVG image, <html> is not the root element. These declarations make it still contain margins and absolutely
  // positioned boxes, as a root does.
  const place =
    element.localName === 'html'
      ? `display:flow-root;position:relative;inset:auto;min-height:${viewport.height}px`
      : 'position:static;min-height:0';
  styles.override(element, `${NO_BOX};width:${width};${place}`);
  for (const pseudo of PSEUDOS) styles.override(element, 'content:none', pseudo);
}

function reveal(root: Element, styles: FrameStyles): void {
  root.removeAttribute('hidden');
  if (root.localName === 'dialog') root.setAttribute('open', '');
  const { style } = root as HTMLElement;
  if (style.display === 'none') style.removeProperty('display');
  if (styleOf(root).display === 'none')
    styles.override(root, `display:${root.localName === 'table' ? 'table' : 'block'}`);
  styles.override(root, root.localName === 'body' ? `${NO_EFFECTS};margin:0;padding:0` : NO_EFFECTS);
}

/** A positioned receipt is moved into the normal flow, and keeps the width that it had. */
function putInFlow(root: Element, styles: FrameStyles): void {
  const { position, display } = styleOf(root);
  if (position === 'absolute' || position === 'fixed') {
    const { width } = root.getBoundingClientRect();
    styles.override(
      root,
      `position:relative;inset:auto;box-sizing:border-box;height:auto;width:${width > 1 ? `${width}px` : 'auto'}`,
    );
  } else if (display === 'inline') styles.override(root, 'display:block');
}

function showsAnything(root: Element): boolean {
  return [root, ...root.querySelectorAll('*')].some(
    (element) => styleOf(element).visibility === 'visible' && element.checkVisibility(),
  );
}

export function isolateReceipt({ root, isHolder, ancestors }: BuiltTree, styles: FrameStyles, viewport: Size): void {
  // While the page is hidden, reading one element's style does not make the browser compute those of all the others.
  // Clearing <html> shows it again.
  styles.override(root.ownerDocument.documentElement, 'display:none');
  styles.apply();
  if (!isHolder) reveal(root, styles);
  for (const element of isHolder ? [...ancestors, root] : ancestors) clearAncestor(element, styles, viewport);
  styles.apply();
  if (!isHolder) putInFlow(root, styles);
  styles.apply();

  // A print sheet often hides `body *` and shows one part, and that is kept. If nothing at all is visible, the app has
  // hidden the whole receipt, so it is made visible.
  if (showsAnything(root)) return;
  styles.override(root, 'visibility:visible');
  styles.apply();
  if ([...root.children].some((child) => styleOf(child).visibility === 'visible')) return;
  for (const element of root.querySelectorAll('*')) styles.override(element, 'visibility:visible');
  styles.apply();
}

/**
 * CSS frameworks give a printed page a `min-width` of at least this many pixels, so that their grids stay as on a
 * desktop.
 */
const DESKTOP_WIDTH = 768;

function pathTo(root: Element, element: Element): Element[] {
  return element === root ? [root] : [element, ...pathTo(root, parentOf(element) as Element)];
}

/**
 * Paper cannot scroll, so boxes that scroll grow to show all of their content, and fixed boxes join the normal flow.
 * It returns whether it changed any style.
 */
export function expandScrollAreas(shown: Paint[], root: Element, styles: FrameStyles): boolean {
  const changes: [Element, string][] = [];
  const unrolled = new Set<Element>();
  for (const { element, style } of shown) {
    if (style.position === 'fixed') changes.push([element, 'position:static;transform:none;translate:none']);
    if (parseFloat(style.minWidth) >= DESKTOP_WIDTH) changes.push([element, 'min-width:0']);
    const { overflow } = style;
    if (overflow === 'visible' || (element !== root && !/auto|scroll/.test(overflow))) continue;
    if (element.scrollHeight <= element.clientHeight + 1 && element.scrollWidth <= element.clientWidth + 1) continue;
    if (element.localName === 'textarea') changes.push([element, `height:${element.scrollHeight + 4}px`]);
    else for (const box of pathTo(root, element)) unrolled.add(box);
  }
  for (const element of unrolled) changes.push([element, EXPANDED]);
  for (const [element, declarations] of changes) styles.override(element, declarations);
  return changes.length > 0;
}
