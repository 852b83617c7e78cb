// Browsers decode no SVG in a worker. This draws the shapes and plain text that logos and barcodes are made of.
import type { Context } from '../../support/canvas.js';
import { imageFailure } from '../failure.js';
import { lengthOf, pathOf, type Size, transformed, viewOf } from './geometry.js';
import { inherit, prepare, prepareText, propertiesOf, type Style } from './style.js';
import { parseSvg, UnsupportedSvg, type XmlElement } from './xml.js';

/** These elements show only where another refers to them, so they can be skipped. The reference is followed or refused. */
const NOT_RENDERED = /:|^(defs|symbol|title|desc|metadata|clipPath|mask|filter|pattern|marker|\w+Gradient)$/;

/** A `<use>` can refer to itself or multiply a drawing, so the count and the depth of elements are limited. */
const MAX_ELEMENTS = 100_000;
const MAX_DEPTH = 100;

interface DrawingState {
  matrix: DOMMatrix;
  view: Size;
  style: Style;
  depth: number;
}

interface DisplayItem extends Pick<DrawingState, 'matrix' | 'style'> {
  shape: Path2D | { text: string; x: number; y: number };
}

export class Drawing {
  readonly width: number;
  readonly height: number;
  readonly #byId = new Map<string, XmlElement>();
  readonly #displayList: DisplayItem[] = [];
  #count = 0;

  constructor(source: string) {
    const root = parseSvg(source);
    this.width = lengthOf(root.attributes.width ?? 'auto');
    this.height = lengthOf(root.attributes.height ?? 'auto');
    for (const pending = [root]; pending.length;) {
      const element = pending.pop() as XmlElement;
      if (element.name === 'style') throw new UnsupportedSvg('<style>');
      if (element.attributes.id) this.#byId.set(element.attributes.id, element);
      for (const child of element.children) pending.push(child);
    }
    this.#add(root, { matrix: new DOMMatrix(), view: this, style: {}, depth: 0 }, this);
  }

  /** Draws it at a size, with its upper edge at `top`. */
  paint(context: Context, top: number, width: number, height: number): void {
    const frame = new DOMMatrix([width / this.width, 0, 0, height / this.height, 0, top]);
    for (const { matrix, style, shape } of this.#displayList) {
      context.save();
      context.setTransform(frame.multiply(matrix));
      if (shape instanceof Path2D) {
        if (prepare(context, style, 'fill'))
          context.fill(shape, style['fill-rule'] === 'evenodd' ? 'evenodd' : 'nonzero');
        if (prepare(context, style, 'stroke')) context.stroke(shape);
      } else {
        prepareText(context, style);
        if (prepare(context, style, 'fill')) context.fillText(shape.text, shape.x, shape.y);
        if (prepare(context, style, 'stroke')) context.strokeText(shape.text, shape.x, shape.y);
      }
      context.restore();
    }
  }

  /** `box` is given for the outermost element and for the target of a `<use>`, which alone may have a view of their own. */
  #add(element: XmlElement, outer: DrawingState, box?: Size): void {
    const { name, children } = element;
    if (++this.#count > MAX_ELEMENTS || outer.depth > MAX_DEPTH) throw new UnsupportedSvg('too many elements');
    const hasView = box && (name === 'svg' || name === 'symbol');
    if (!hasView && NOT_RENDERED.test(name)) return;
    const own = propertiesOf(element);
    if (own.display === 'none') return;
    const matrix = transformed(outer.matrix, own.transform);
    const place = { ...outer, matrix, style: inherit(outer.style, own), depth: outer.depth + 1 };
    if (hasView) Object.assign(place, viewOf(matrix, own, box));
    if (hasView || name === 'g' || name === 'a') for (const child of children) this.#add(child, place);
    else if (name === 'use') this.#addUsed(own, place);
    else this.#addShape(element, own, place);
  }

  #addUsed(use: Style, place: DrawingState): void {
    const { view } = place;
    const address = use.href ?? Object.entries(use).find(([key]) => key.endsWith(':href'))?.[1] ?? '';
    const target = address.startsWith('#') && this.#byId.get(address.slice(1));
    if (!target) throw new UnsupportedSvg(`a <use> of "${address}"`);
    const matrix = place.matrix.translate(lengthOf(use.x, view.width), lengthOf(use.y, view.height));
    const { width = '100%', height = '100%' } = { ...target.attributes, ...use };
    this.#add(
      target,
      { ...place, matrix },
      { width: lengthOf(width, view.width), height: lengthOf(height, view.height) },
    );
  }

  #addShape({ name, children, text }: XmlElement, own: Style, { matrix, style, view }: DrawingState): void {
    const inner = children.find((child) => !NOT_RENDERED.test(child.name));
    const shape =
      name === 'text'
        ? { text: text.replace(/\s+/g, ' ').trim(), x: lengthOf(own.x, view.width), y: lengthOf(own.y, view.height) }
        : pathOf(name, own, view);
    if (!shape || inner) throw new UnsupportedSvg(`<${shape ? inner?.name : name}>`);
    if ((style.visibility ?? 'visible') === 'visible') this.#displayList.push({ matrix, style, shape });
  }
}

/** `src` names the picture in the error for an SVG that cannot be drawn. */
export function drawingOf(src: string, source: string): Drawing {
  try {
    return new Drawing(source);
  } catch (cause) {
    if (!(cause instanceof UnsupportedSvg)) throw cause;
    const remedy = 'Encode this receipt on the page, or give the picture as a PNG, a <canvas> or pixels.';
    throw imageFailure(src, `it is an SVG with ${cause.message}, which cannot be drawn in a worker`, remedy);
  }
}
