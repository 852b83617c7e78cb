// Where the browser has put everything that can be seen.
import { controlText } from '../../markup/controls.js';
import { textTagStyle } from '../../markup/thermal-tags.js';
import type { Align, GroupBlock, RuleBlock, TextStyle } from '../../receipt/types.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import { type Insert, isPrinterCommand, readCommand } from '../thermal-tags.js';
import { clipOf, EVERYWHERE, isInSight } from './clipping.js';
import { type Ink, THIN } from './ink.js';
import { type Box, boxOf, childrenOf, heightOf, innerBox, intersection, isOpaque, union, widthOf } from './tree.js';

/** A box that lays out lines of text. */
export interface Container extends Box {
  align: Align;
  isJustified: boolean;
  rtl: boolean;
  /** The nearest box around it that may have others beside it. */
  cell: Box | undefined;
  /** The table of which it is a cell, or in a cell. */
  table: Element | undefined;
  isInverted: boolean;
  /** What the text that comes next belongs to. A line break or a block starts a new one. */
  paragraph: object;
}

/** A text node, or what a form control shows. */
export interface Run extends Box {
  source: Text | string;
  ink: Ink;
  container: Container;
  paragraph: object;
  clip: Box;
  /** What comes from the elements around it, and is not inherited in CSS. */
  marks: TextStyle;
  /** The list items that start with it. */
  items: Element[];
}

export interface Line extends Box {
  style: NonNullable<RuleBlock['style']>;
  /** Set where the line is all that its box shows, as for dots that lead to a price. */
  cell?: Box;
}

export interface Survey {
  runs: Run[];
  lines: Line[];
  pictures: Box[];
  /** Pictures that have other content on them. */
  backgrounds: Box[];
  /** Every other box that leaves dots. */
  shapes: Box[];
  inserts: Insert[];
}

interface Scope {
  container: Container | undefined;
  clip: Box;
  marks: TextStyle;
  /** Whether its children may stand side by side. */
  isRow: boolean;
}

/** A box without text that holds this many is a drawing, such as a barcode made of `<div>`s. */
const DRAWING_PARTS = 12;

function alignOf({ textAlign, direction }: CSSStyleDeclaration): Align {
  const side = /left|right|center/.exec(textAlign)?.[0] as Align | undefined;
  return side ?? ((textAlign === 'end') === (direction === 'rtl') ? 'left' : 'right');
}

function lineStyle(border: string): Line['style'] {
  return border === 'dashed' || border === 'dotted' || border === 'double' ? border : 'solid';
}

function marksOf({ paint, borders }: Ink, isInline: boolean, inherited: TextStyle): TextStyle {
  const lines = paint.style.textDecorationLine;
  let marks = paint.element.localName === 'thermal-text' ? { ...inherited, ...textTagStyle(paint.element) } : inherited;
  if (lines.includes('underline') || (isInline && borders.join() === 'bottom')) marks = { ...marks, underline: true };
  if (lines.includes('line-through')) marks = { ...marks, strike: true };
  return marks;
}

class Surveyor {
  readonly survey: Survey = { runs: [], lines: [], pictures: [], backgrounds: [], shapes: [], inserts: [] };
  readonly #inks: Map<Element, Ink>;
  readonly #warnings: Warnings;
  readonly #range: Range;
  #items: Element[] = [];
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
    const { style } = ink.paint;
    const { display, position } = style;
    const box = boxOf(element.getBoundingClientRect());
    const isInline = display === 'inline' || display === 'contents' || display.startsWith('ruby');
    const isOutOfFlow = position === 'absolute' || style.float !== 'none';
    const breaksText = !isOutOfFlow && (!isInline || element.localName === 'br');
    if (breaksText && outer.container) outer.container.paragraph = {};

    const clip = clipOf(style, box, outer.clip);
    const isShown = style.visibility === 'visible' && isInSight(box, clip.own);
    if (isPrinterCommand(element)) return isShown ? this.#addCommand(element, box, style) : undefined;
    const isBeside = outer.isRow || isOutOfFlow || /^(inline-|table-cell)/.test(display);
    const container = isInline && outer.container ? outer.container : this.#containerOf(ink, box, isBeside, outer);
    const scope = {
      container,
      clip: clip.inner,
      marks: marksOf(ink, isInline, outer.marks),
      isRow: /flex|grid/.test(display) || (display === 'contents' && outer.isRow),
    };
    if (this.#isPicture(ink)) return isShown ? this.#addPicture(ink, box, clip.own) : undefined;
    if (isShown) this.#addShapes(ink, intersection(box, clip.own), isInline, isBeside);
    if (display === 'list-item') this.#items.push(element);

    const shown = controlText(element, element.localName);
    if (shown !== undefined) this.#addRun(shown, innerBox(box, style), ink, scope);
    else yield* this.#visitChildren(ink, box, scope);
    if (display === 'list-item') this.#items = [];
    if (breaksText && outer.container) outer.container.paragraph = {};
  }

  *#visitChildren(ink: Ink, box: Box, scope: Scope): Work {
    const { element } = ink.paint;
    const { inserts } = this.survey;
    const isSection = element.localName === 'thermal-section';
    if (isSection)
      inserts.push({ top: box.top, opens: readCommand(element, undefined, this.#warnings)[0] as GroupBlock });
    for (const node of childrenOf(element)) {
      if (node.nodeType !== Node.TEXT_NODE) yield* this.visit(node as Element, scope);
      else if (/\S|\n/.test((node as Text).data)) this.#addText(node as Text, ink, scope);
    }
    if (isSection) inserts.push({ top: box.bottom, closes: true });
  }

  #containerOf({ paint, ground }: Ink, box: Box, isBeside: boolean, outer: Scope): Container {
    const { style, element } = paint;
    const { container } = outer;
    return {
      ...intersection(innerBox(box, style), outer.clip),
      align: alignOf(style),
      isJustified: style.textAlign === 'justify',
      rtl: style.direction === 'rtl',
      cell: isBeside ? box : container?.cell,
      table: style.display.endsWith('table')
        ? element
        : isBeside && style.display !== 'table-cell'
          ? undefined
          : container?.table,
      isInverted: ground === 'black',
      paragraph: {},
    };
  }

  #addText(node: Text, ink: Ink, scope: Scope): void {
    const start = node.data.search(/\S/);
    if (start < 0) {
      if (/^(pre|break)/.test(ink.paint.style.whiteSpace)) (scope.container as Container).paragraph = {};
      return;
    }
    this.#range.setStart(node, start);
    this.#range.setEnd(node, node.data.trimEnd().length);
    this.#addRun(node, this.#range.getBoundingClientRect(), ink, scope);
  }

  #addRun(source: Run['source'], box: Box, ink: Ink, { container, clip, marks }: Scope): void {
    const isVisible =
      ink.paint.characters > 0 && ink.text !== 'transparent' && heightOf(box) > 1 && isInSight(box, clip);
    if (!isVisible || !container) return;
    const { paragraph } = container;
    this.survey.runs.push({
      ...intersection(box, clip),
      source,
      ink,
      container,
      paragraph,
      clip,
      marks,
      items: this.#items,
    });
    this.#items = [];
  }

  #addCommand(element: Element, box: Box, style: CSSStyleDeclaration): void {
    // A symbol stands in the middle unless it is told otherwise.
    const align = style.textAlign === 'start' ? undefined : alignOf(style);
    this.survey.inserts.push({ top: box.top, blocks: readCommand(element, align, this.#warnings) });
  }

  #isPicture({ paint, isFilled }: Ink): boolean {
    const { element, allCharacters, descendants, fill, style } = paint;
    if (/^(img|canvas|svg|math|progress|meter)$/.test(element.localName)) return true;
    if (allCharacters > 0 || isOpaque(element)) return false;
    if (descendants >= DRAWING_PARTS)
      return ![...element.querySelectorAll('*')].some((part) => isOpaque(part) || isPrinterCommand(part));
    return descendants === 0 && ((isFilled && fill === 'picture') || style.content.startsWith('url('));
  }

  #addPicture({ paint }: Ink, box: Box, clip: Box): void {
    const { element } = paint;
    const parts = isOpaque(element)
      ? []
      : Array.from(element.querySelectorAll('*'), (part) => part.getBoundingClientRect());
    const drawn = parts.filter((part) => part.width > 0 && part.height > 0);
    const picture = intersection(drawn.length ? union(drawn) : box, clip);
    if (widthOf(picture) > 1 && heightOf(picture) > 0) this.survey.pictures.push(picture);
  }

  #addShapes({ paint, borders, isFilled }: Ink, box: Box, isInline: boolean, isBeside: boolean): void {
    const { survey } = this;
    const { style, allCharacters, descendants, fill, element } = paint;
    if (!isFilled && !borders.length) return;
    survey.shapes.push(box);
    if (isFilled && fill === 'picture') survey.backgrounds.push(box);
    if (isInline || isOpaque(element) || element.localName === 'button') return;
    const isEmpty = !allCharacters && !descendants;
    const isCell = style.display === 'table-cell';
    const cell = isEmpty && isBeside && !isCell ? box : undefined;
    if (isEmpty && (heightOf(box) <= THIN || (isFilled && fill === 'gradient'))) {
      const border = borders.find((side) => side === 'top' || side === 'bottom');
      const drawn = border
        ? lineStyle(style.getPropertyValue(`border-${border}-style`))
        : fill === 'gradient'
          ? 'dashed'
          : 'solid';
      if (widthOf(box) > 2 * THIN) survey.lines.push({ ...box, style: drawn, cell });
    } else if (isEmpty && (isFilled || (borders.length === 4 && !isCell))) survey.pictures.push(box);
    // The frame of a badge or a button is no rule.
    else if (!(borders.length === 4 && isBeside && !isCell && descendants < 3))
      for (const side of borders) {
        if (side !== 'top' && side !== 'bottom') continue;
        const drawn = lineStyle(style.getPropertyValue(`border-${side}-style`));
        survey.lines.push({ ...box, top: box[side], bottom: box[side], style: drawn, cell });
      }
  }
}

export function* survey(root: Element, inks: Map<Element, Ink>, warnings: Warnings): Work<Survey> {
  const surveyor = new Surveyor(root, inks, warnings);
  yield* surveyor.visit(root, { container: undefined, clip: EVERYWHERE, marks: {}, isRow: false });
  surveyor.survey.inserts.sort((a, b) => Math.round(a.top - b.top));
  return surveyor.survey;
}
