// Style sheets do not count without `look`. This warns where they would have hidden something or changed the layout.
import type { Warnings } from '../../support/warnings.js';
import { alignOf, type Declarations, parseDeclarations } from '../css/declarations.js';
import { isPositioned, isVisibleGap } from '../flow/inline-boxes.js';
import { type PrintRule, printRulesOf } from './print-rules.js';
import { isElement, isText } from '../reader.js';
import type { ElementSample } from './element-sample.js';
import { BLOCKS, BOXES, PICTURES } from '../tags.js';

const REMEDY = 'Style sheets count only with look="exact" or look="text" on <thermal-receipt>, or through fromHtml().';

/** Gives the value that a CSS property would have in print. */
type Style = (property: string) => string;

/** Whether computed styles are meaningful. They are not in a DOM without layout, such as jsdom, or outside a page. */
export function canCompare(root: Element): boolean {
  return root.isConnected && 'getAnimations' in root && root.ownerDocument.defaultView !== null;
}

class PageStyles {
  readonly #rules = new Map<Node, PrintRule[]>();
  readonly #styles = new Map<Element, Style>();

  /**
   * Gives an element's style in print. Specificity is ignored: the last matching print rule wins, unless an earlier one
   * is important.
   */
  of(element: Element): Style {
    let style = this.#styles.get(element);
    if (style) return style;
    const computed = getComputedStyle(element);
    const matching = this.#rulesFor(element).filter(({ selector }) => matches(element, selector));
    style = (property) => {
      const setting = matching.filter((rule) => rule.style.getPropertyValue(property));
      const winner = setting.findLast((rule) => rule.style.getPropertyPriority(property)) ?? setting.at(-1);
      return (winner?.style ?? computed).getPropertyValue(property);
    };
    this.#styles.set(element, style);
    return style;
  }

  #rulesFor(element: Element): PrintRule[] {
    const tree = element.getRootNode();
    if (!this.#rules.has(tree)) this.#rules.set(tree, printRulesOf(tree));
    return this.#rules.get(tree) as PrintRule[];
  }
}

function matches(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    // A selector may be valid only in its sheet, as one with a namespace is.
    return false;
  }
}

const inlineStyleOf = (element: Element): Declarations => parseDeclarations(element.getAttribute('style') ?? '');

function parentOf(element: Element): Element {
  return element.parentElement ?? (element.getRootNode() as ShadowRoot).host;
}

function hasVisibleContent(element: Element): boolean {
  const marks = 'img,canvas,svg,hr,input,thermal-qrcode,thermal-barcode,thermal-logo';
  return element.matches(marks) || /\S/.test(element.textContent) || element.querySelector(marks) !== null;
}

function isHidden(element: Element, style: Style, parent: Style, own: Declarations): boolean {
  if (style('display') === 'none') return hasVisibleContent(element) || element.localName.startsWith('thermal-');
  // Visibility is inherited, and a receipt that is out of sight as a whole is meant to print.
  const isInvisible = /hidden|collapse/.test(style('visibility')) && parent('visibility') === 'visible';
  // An element that is fading in is about to show, so it does not count as hidden.
  const isClear = style('opacity') === '0' && !own.opacity && !element.getAnimations().length;
  const isClipped =
    style('position') === 'absolute' &&
    /^rect\([01]px,? [01]px|^inset\((50|100)%/.test(style('clip').replace('auto', '') + style('clip-path'));
  return (isInvisible || isClear || (isClipped && !own.position)) && hasVisibleContent(element);
}

const OWN_LINE = /^(table|ul|ol|menu|hr|br|img|canvas|svg|thermal-(?!text).*)$/;
/** A browser lays these out in ways of its own, with no style sheet. */
const STYLED_BY_BROWSER = /^(dialog|legend|ruby|rt|marquee|search|math)$/;
const TABLE_PART = /^(t[dhr]|thead|tbody|tfoot|caption|col|colgroup)$/;

/** Whether the reader starts a new line for it. */
function isBlock(element: Element): boolean {
  const { display } = inlineStyleOf(element);
  const tag = element.localName;
  return OWN_LINE.test(tag) || (display ? !/^inline|contents/.test(display) : BLOCKS.has(tag));
}

/** The nearest sibling on one side that holds anything, or with `touching` also one that is only white space. */
function neighbourOf(node: Node, side: 'previousSibling' | 'nextSibling', touching = false): Node | undefined {
  for (let next = node[side]; next; next = next[side])
    if (isElement(next) || (isText(next) && (touching ? next.data : next.data.trim()))) return next;
  return undefined;
}

const SIDES = ['previousSibling', 'nextSibling'] as const;

/** Whether the reader prints it on one line with other text. */
function sharesLine(element: Element): boolean {
  if (isBlock(element) || Array.from(element.children).some(isBlock)) return false;
  return SIDES.some((side) => {
    const next = neighbourOf(element, side);
    return next !== undefined && (!isElement(next) || (!isBlock(next) && hasVisibleContent(next)));
  });
}

/** Whether a margin is all that keeps it apart from a word beside it. */
function isSpacedBySheet(element: Element, style: Style, own: Declarations): boolean {
  return SIDES.some((side, isAfter) => {
    const next = neighbourOf(element, side, true);
    if (!next || (isElement(next) && isBlock(next))) return false;
    const [first, second] = (isAfter ? [element, next] : [next, element]).map((node) => node.textContent ?? '');
    if (/\s/.test(first.slice(-1) + second.slice(0, 1))) return false;
    const edge = Boolean(isAfter) === (style('direction') === 'rtl') ? 'left' : 'right';
    return [`margin-${edge}`, `padding-${edge}`].some((name) => !own[name] && isVisibleGap(style(name)));
  });
}

function itemCount(element: Element): number {
  return Array.from(element.childNodes).filter((node) => isElement(node) || (isText(node) && node.data.trim())).length;
}

function displayChange(element: Element, style: Style, parent: Style): string | undefined {
  const display = style('display');
  const tag = element.localName;
  if (TABLE_PART.test(tag)) return display.startsWith('table') ? undefined : `display: ${display}`;
  const isRow = /flex/.test(display) && style('flex-direction') !== 'column';
  const isGrid = /grid/.test(display) && style('grid-template-columns').includes(' ');
  const isCentring = /flex|grid/.test(display) && /center|end/.test(style(isRow ? 'justify-content' : 'align-items'));
  let changes = isCentring || ((isRow || isGrid) && itemCount(element) > 1);
  // The children of a flex box or a grid are blocks whatever their own display, so that is left to their parent.
  if (!/flex|grid/.test(parent('display')) && !OWN_LINE.test(tag))
    changes ||= /^inline|table-cell/.test(display)
      ? isBlock(element) && itemCount(parentOf(element)) > 1
      : display !== 'contents' && sharesLine(element);
  if (/flex|grid/.test(display) && !isRow) changes ||= Array.from(element.children).some(sharesLine);
  return changes ? `display: ${display}` : undefined;
}

function alignmentChange(element: Element, style: Style, parent: Style, own: Declarations): string | undefined {
  // A browser aligns these elements by itself, or the reader already follows the alignment that they are given.
  if (own['text-align'] || element.hasAttribute('align') || /^(center|th|caption|table)$/.test(element.localName))
    return undefined;
  const [align, inherited] = [style, parent].map((of) => {
    const isRtl = of('direction') === 'rtl';
    const word = alignOf(of('text-align'), isRtl);
    return word === (isRtl ? 'right' : 'left') ? undefined : word;
  });
  const isBox = style('display') !== 'inline' && !(BOXES.has(element.localName) && !TABLE_PART.test(element.localName));
  // The reader aligns text to the start by default, so that differs only if an ancestor's markup sets another
  // alignment.
  const differs = align !== inherited && (align || element.closest('center,[align],[style*="text-align"]'));
  return isBox && differs ? `text-align: ${style('text-align')}` : undefined;
}

function addedText(element: Element): string | undefined {
  if (element.localName === 'q') return undefined;
  return ['::before', '::after'].find((pseudo) =>
    /"[^"\s]|counter|attr/.test(getComputedStyle(element, pseudo).content),
  );
}

/** The declaration from a style sheet that lays the element out otherwise than the reader does. */
function layoutChange(element: Element, style: Style, parent: Style, own: Declarations): string | undefined {
  const tag = element.localName;
  if (PICTURES.has(tag) || STYLED_BY_BROWSER.test(tag) || !hasVisibleContent(element)) return undefined;
  if (!own.float && style('float') !== 'none' && !element.hasAttribute('align')) return `float: ${style('float')}`;
  if (!own.position && isPositioned({ position: style('position') }) && itemCount(parentOf(element)) > 1)
    return `position: ${style('position')}`;
  const isPlaced = own.float || isPositioned(own) || (BOXES.has(tag) && !TABLE_PART.test(tag));
  const display = own.display || isPlaced ? undefined : displayChange(element, style, parent);
  if (display) return display;
  if (style('display').startsWith('inline') && !BOXES.has(tag) && isSpacedBySheet(element, style, own))
    return 'a margin or padding';
  return alignmentChange(element, style, parent, own);
}

function describe({ localName, id, classList }: Element): string {
  return `<${localName}${id ? ` id="${id}"` : classList.length ? ` class="${classList.value.slice(0, 60)}"` : ''}>`;
}

/** Adds at most two warnings: for the first element that would be hidden, and the first that would be laid out otherwise. */
function compare({ elements, firstOfKind: novel }: ElementSample, warnings: Warnings): void {
  const styles = new PageStyles();
  let hidden: Element | undefined;
  let changed: Element | undefined;
  for (const element of elements) {
    if (hidden && changed) return;
    if (hidden?.contains(element)) continue;
    const [style, parent, own] = [styles.of(element), styles.of(parentOf(element)), inlineStyleOf(element)];
    // An element that no slot shows has no styles at all.
    if (!style('display')) continue;
    if (isHidden(element, style, parent, own)) {
      if (!hidden)
        warnings.add('style-sheet', `A style sheet hides ${describe(element)}, but it prints. ${REMEDY}`, element);
      hidden ??= element;
    } else if (!changed && style('display') !== 'none') {
      const pseudo = novel.has(element) ? addedText(element) : undefined;
      const change = pseudo ? `text in ${pseudo}` : layoutChange(element, style, parent, own);
      if (!change) continue;
      warnings.add(
        'style-sheet',
        `A style sheet gives ${describe(element)} ${change}, which does not print. ${REMEDY}`,
        element,
      );
      changed = element;
    }
  }
}

export function warnOfStyleSheets(root: Element, samples: ElementSample, warnings: Warnings): void {
  // A new element has not rendered its slot yet, and without one its content has no styles.
  const slot = root.shadowRoot?.querySelector('slot') === null ? root.ownerDocument.createElement('slot') : undefined;
  if (slot) root.shadowRoot?.append(slot);
  try {
    compare(samples, warnings);
  } finally {
    slot?.remove();
  }
}
