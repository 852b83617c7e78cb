import { NodeCopier } from './nodes.js';
import { SheetCopier } from './sheets.js';
import type { CopiedElement, HtmlCopy, Look } from './types.js';

/**
 * How many siblings are copied on each side, without their content. That is enough for selectors such as `+` and
 * `:nth-child`, and keeps a receipt in a long list quick.
 */
const SIBLINGS = 40;

export interface PageCopy {
  copy: HtmlCopy;
  images: Map<string, HTMLImageElement>;
  /** The shadow roots that it was read from. */
  sources: Node[];
}

function amongSiblings(element: Element, copy: CopiedElement, copier: NodeCopier): CopiedElement[] {
  const [before, after] = (['previousElementSibling', 'nextElementSibling'] as const).map((step) => {
    const siblings: CopiedElement[] = [];
    for (let next = element[step]; next && siblings.length < SIBLINGS; next = next[step])
      siblings.push({ ...copier.shell(next), role: 'sibling' });
    return siblings;
  });
  return [...before.reverse(), copy, ...after];
}

function withAncestors(element: Element, copy: CopiedElement, copier: NodeCopier): CopiedElement {
  const { parentNode, ownerDocument } = element;
  if (element === ownerDocument.documentElement) return copy;
  const { host } = (parentNode?.nodeType === Node.DOCUMENT_FRAGMENT_NODE ? parentNode : {}) as Partial<ShadowRoot>;
  // An element that is not in the page is taken as a child of its body.
  const parent = element.parentElement ?? host ?? ownerDocument.body;
  if (!parent) return { tag: 'html', attributes: {}, children: [copy], role: 'ancestor' };
  const children = amongSiblings(element, copy, copier);
  const content = host ? { shadow: copier.shadow(parentNode as ShadowRoot, children) } : { children };
  return withAncestors(parent, { ...copier.ancestor(parent), ...content }, copier);
}

/** Copies the SVG symbols that the receipt uses, because icons often lie in one hidden SVG elsewhere on the page. */
function spriteFor(root: Element, copier: NodeCopier): CopiedElement[] {
  const children: CopiedElement[] = [];
  for (const target of copier.references)
    if (!root.contains(target) && !copier.shadows.has(target.getRootNode() as ShadowRoot))
      children.push(copier.whole(target));
  if (!children.length) return [];
  const { namespace } = children[0];
  const definitions = { tag: 'defs', namespace, attributes: {}, children };
  return [{ tag: 'svg', namespace, attributes: { style: 'position:absolute;height:0' }, children: [definitions] }];
}

/** Copies an element with everything that its look depends on. It does not change the page or cause a layout. */
export function copyPage(root: Element, look: Look): PageCopy {
  const { ownerDocument } = root;
  const copier = new NodeCopier();
  const role = root.localName === 'thermal-receipt' ? 'holder' : 'root';
  const tree = withAncestors(root, { ...copier.whole(root), role }, copier);
  tree.children.push(...spriteFor(root, copier));

  const files = {};
  const sheetCopier = new SheetCopier(copier.names, files);
  const sheets = sheetCopier.sheetsOf(ownerDocument);
  if (!root.isConnected) sheets.push(...sheetCopier.sheetsOf(root));
  for (const [shadowRoot, shadow] of copier.shadows) shadow.sheets = sheetCopier.sheetsOf(shadowRoot);
  const copy: HtmlCopy = {
    version: 1,
    look,
    base: root.baseURI,
    tree,
    sheets,
    names: [...copier.names],
    files,
    pageFonts: [...new Set(Array.from(ownerDocument.fonts as unknown as FontFace[], (face) => face.family))],
    warnings: copier.warnings.list,
  };
  return { copy, images: copier.images, sources: [...copier.shadows.keys()] };
}
