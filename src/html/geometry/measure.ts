// Measures where the browser has put each visible piece of text, rule and picture.
import { controlText } from '../../markup/controls.js';
import { forcesBreak, PageBreakFinder, pageCut } from '../../markup/page-breaks.js';
import { textTagStyle } from '../../markup/thermal-tags.js';
import type { Align, GroupBlock, TextStyle } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import { type Insertion, isPrinterCommand, readCommand } from '../thermal-tags.js';
import { clipOf, EVERYWHERE, isInSight } from './clipping.js';
import type { Ink } from '../color/ink.js';
import { addPicture, addShapes, isPicture, type Shapes } from './shapes.js';
import { type Box, boxOf, childrenOf, heightOf, innerBox, intersection } from '../page/tree.js';

/** A box that lays out lines of text. */
export interface BlockContainer extends Box {
  align: Align;
  isJustified: boolean;
  rtl: boolean;
  /** The nearest enclosing box that can have others beside it, such as a table cell, a flex item or a float. */
  cell: Box | undefined;
  /** The table that this box is a cell of, or that it lies in a cell of. */
  table: Element | undefined;
  isInverted: boolean;
  /** The identity of the paragraph that the next text belongs to. A line break or a block replaces it. */
  paragraph: object;
}

/** A text node, or what a form control shows. */
export interface TextRun extends Box {
  source: Text | string;
  ink: Ink;
  container: BlockContainer;
  paragraph: object;
  clip: Box;
  /** Styles from enclosing elements that CSS does not inherit, such as an underline. */
  marks: TextStyle;
  /** The list items whose first text is this run, and whose markers therefore stand before it. */
  listItems: Element[];
}

export interface Geometry extends Shapes {
  runs: TextRun[];
  inserts: Insertion[];
}

interface Scope {
  container: BlockContainer | undefined;
  clip: Box;
  marks: TextStyle;
  /** Whether its children may stand side by side. */
  isRow: boolean;
}

/**
 * A row of one character that is typed to look like a rule. It is often longer than its box, so it is clipped there and
 * does not make the layout scale down.
 */
export const TYPED_RULE = /^\s*([-=_*.~·#+─═—] ?)\1{7,}[-=_*.~·#+─═—]?\s*$/;

function alignOf({ textAlign, direction }: Pick<CSSStyleDeclaration, 'textAlign' | 'direction'>): Align {
  const side = /left|right|center/.exec(textAlign)?.[0] as Align | undefined;
  return side ?? ((textAlign === 'end') === (direction === 'rtl') ? 'left' : 'right');
}

function marksOf({ paint, borders }: Ink, isInline: boolean, inherited: TextStyle): TextStyle {
  const lines = paint.style.textDecorationLine;
  let marks = paint.element.localName === 'thermal-text' ? { ...inherited, ...textTagStyle(paint.element) } : inherited;
  if (lines.includes('underline') || (isInline && borders.join() === 'bottom')) marks = { ...marks, underline: true };
  if (lines.includes('line-through')) marks = { ...marks, strike: true };
  return marks;
}

class GeometryReader {
  readonly geometry: Geometry = { runs: [], rules: [], pictures: [], backgrounds: [], paintedBoxes: [], inserts: [] };
  readonly pageBreaks = new PageBreakFinder<Insertion>();
  readonly #inks: Map<Element, Ink>;
  readonly #warnings: Warnings;
  readonly #range: Range;
  #listItems: Element[] = [];
  #count = 0;

  constructor(root: Element, inks: Map<Element, Ink>, warnings: Warnings) {
    this.#inks = inks;
    this.#warnings = warnings;
    this.#range = root.ownerDocument.createRange();
  }

  *visit(element: Element, outer: Scope): Work {
    const ink = this.#inks.get(element);
    if (!ink || ink.isHidden) return;
    if (++this.#count % 128 === 0) yield;
    const { breakBefore, breakAfter } = ink.paint.style;
    if (forcesBreak(breakBefore)) this.#addPageBreak(ink, 'top');
    yield* this.#visitBox(ink, outer);
    if (forcesBreak(breakAfter)) this.#addPageBreak(ink, 'bottom');
  }

  /** As in a browser, only a block in the normal flow can break the page. Word processors put the break on a <br>. */
  #addPageBreak({ paint: { element, style } }: Ink, side: 'top' | 'bottom'): void {
    const isInFlow = !/absolute|fixed/.test(style.position) && !/^(inline|table-cell|contents)/.test(style.display);
    if (!isInFlow && element.localName !== 'br') return;
    const insertion = { top: element.getBoundingClientRect()[side], blocks: [pageCut(undefined)], isPageBreak: true };
    this.geometry.inserts.push(insertion);
    this.pageBreaks.noteBreak(insertion);
  }

  *#visitBox(ink: Ink, outer: Scope): Work {
    const { element } = ink.paint;
    const { style } = ink.paint;
    const { display, position } = style;
    const box = boxOf(element.getBoundingClientRect());
    const isInline = display === 'inline' || display === 'contents' || display.startsWith('ruby');
    const isOutOfFlow = position === 'absolute' || style.float !== 'none';
    const breaksText = !isOutOfFlow && (!isInline || element.localName === 'br');
    if (breaksText && outer.container) outer.container.paragraph = {};

    const clip = clipOf(style, box, outer.clip);
    const isShown = style.visibility === 'visible' && isInSight(box, clip.own);
    const isBeside = outer.isRow || isOutOfFlow || /^(inline-|table-cell)/.test(display);
    if (isPrinterCommand(element))
      return isShown ? this.#addCommand(element, box, style, isBeside ? box : outer.container?.cell) : undefined;
    const container =
      isInline && outer.container ? outer.container : this.#containerOf(ink, box, display, isBeside, outer);
    const scope = {
      container,
      clip: clip.inner,
      marks: marksOf(ink, isInline, outer.marks),
      isRow: /flex|grid/.test(display) || (display === 'contents' && outer.isRow),
    };
    if (isPicture(ink) && isShown) this.pageBreaks.noteContent();
    if (isPicture(ink)) return isShown ? addPicture(this.geometry, ink, box, clip.own) : undefined;
    if (isShown) addShapes(this.geometry, ink, intersection(box, clip.own), isBeside);
    if (display === 'list-item') this.#listItems.push(element);

    const shown = controlText(element, element.localName);
    if (shown !== undefined) this.#addRun(shown, innerBox(box, style), ink, scope);
    else yield* this.#visitChildren(ink, box, scope);
    if (display === 'list-item') this.#listItems = [];
    if (breaksText && outer.container) outer.container.paragraph = {};
  }

  *#visitChildren(ink: Ink, box: Box, scope: Scope): Work {
    const { element } = ink.paint;
    const { inserts } = this.geometry;
    const isSection = element.localName === 'thermal-section';
    if (isSection)
      inserts.push({ top: box.top, opens: readCommand(element, undefined, this.#warnings)[0] as GroupBlock });
    for (const node of childrenOf(element)) {
      if (node.nodeType !== Node.TEXT_NODE) yield* this.visit(node as Element, scope);
      else if (/\S|\n/.test((node as Text).data)) this.#addText(node as Text, ink, scope);
    }
    if (isSection) inserts.push({ top: box.bottom, closes: true });
  }

  #containerOf({ paint, background }: Ink, box: Box, display: string, isBeside: boolean, outer: Scope): BlockContainer {
    const { style, element } = paint;
    const { container } = outer;
    // Reading a computed style is slow, so each property is read once.
    const { textAlign, direction } = style;
    const { left, top, right, bottom } = intersection(innerBox(box, style), outer.clip);
    return {
      left,
      top,
      right,
      bottom,
      align: alignOf({ textAlign, direction }),
      isJustified: textAlign === 'justify',
      rtl: direction === 'rtl',
      cell: isBeside ? box : container?.cell,
      table: display.endsWith('table') ? element : isBeside && display !== 'table-cell' ? undefined : container?.table,
      isInverted: background === 'black',
      paragraph: {},
    };
  }

  #addText(node: Text, ink: Ink, scope: Scope): void {
    const start = node.data.search(/\S/);
    if (start < 0) {
      if (/^(pre|break)/.test(ink.paint.style.whiteSpace)) (scope.container as BlockContainer).paragraph = {};
      return;
    }
    this.#range.setStart(node, start);
    this.#range.setEnd(node, node.data.trimEnd().length);
    const { left, right } = scope.container as BlockContainer;
    const clip =
      TYPED_RULE.test(node.data) && right - left > 1
        ? intersection(scope.clip, { ...EVERYWHERE, left, right })
        : scope.clip;
    this.#addRun(node, boxOf(this.#range.getBoundingClientRect()), ink, { ...scope, clip });
  }

  #addRun(source: TextRun['source'], box: Box, ink: Ink, { container, clip, marks }: Scope): void {
    const isVisible =
      ink.paint.characters > 0 && ink.text !== 'transparent' && heightOf(box) > 1 && isInSight(box, clip);
    if (!isVisible || !container) return;
    const { paragraph } = container;
    this.pageBreaks.noteContent();
    const { left, top, right, bottom } = intersection(box, clip);
    this.geometry.runs.push({
      left,
      top,
      right,
      bottom,
      source,
      ink,
      container,
      paragraph,
      clip,
      marks,
      listItems: this.#listItems,
    });
    this.#listItems = [];
  }

  #addCommand(element: Element, box: Box, style: CSSStyleDeclaration, cell: Box | undefined): void {
    // A symbol is centred unless `text-align` was set.
    const align = style.textAlign === 'start' ? undefined : alignOf(style);
    const blocks = readCommand(element, align, this.#warnings);
    for (const block of blocks) this.pageBreaks.noteBlock(block);
    this.geometry.inserts.push({ top: box.top, blocks, cell });
  }
}

export function* measureGeometry(root: Element, inks: Map<Element, Ink>, warnings: Warnings): Work<Geometry> {
  const reader = new GeometryReader(root, inks, warnings);
  yield* reader.visit(root, { container: undefined, clip: EVERYWHERE, marks: {}, isRow: false });
  const { geometry, pageBreaks } = reader;
  geometry.inserts = geometry.inserts
    .filter((insertion) => !insertion.isPageBreak || pageBreaks.found.includes(insertion))
    .sort((a, b) => Math.round(a.top - b.top));
  return geometry;
}
