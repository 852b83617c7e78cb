import type { LimitCounter } from '../receipt/limits.js';
import type { Block } from '../receipt/types.js';
import type { Warnings } from '../support/warnings.js';
import type { Context } from './context.js';
import type { Declarations } from './css/declarations.js';
import type { ElementSample } from './style-sheets/element-sample.js';

/** A visible element, with the style that its tag, attributes and inline CSS give it. */
export interface StyledElement {
  element: Element;
  tag: string;
  /** The names of its attributes. */
  attributeNames: string[];
  css: Declarations;
  context: Context;
}

/** What the readers of tables, lists and the like need from the walk over the tree. */
export interface Reader {
  limits: LimitCounter;
  warnings: Warnings;
  /** The elements to compare with the page's style sheets, if there are any. */
  samples: ElementSample | undefined;
  /** Whether the receipt must survive `JSON.stringify`, so that a canvas becomes a data URL. */
  asJson: boolean;
  /** The `<img>` elements by their addresses. */
  images: Map<string, HTMLImageElement>;
  /** Works out an element's style. It returns undefined if the element is hidden. */
  resolveStyle(element: Element, inherited: Context): StyledElement | undefined;
  /** The children as they are rendered: a shadow root's in place of the element's own, and slots filled. */
  children(element: Element): Node[];
  blocks(nodes: Node[], context: Context): Block[];
  /** Notes a forced page break on one side of an element, and gives its cut if page breaks are being cut. */
  pageBreak(styled: StyledElement, side: 'before' | 'after'): Block | undefined;
  /** Calls back for each child, looking through slots and wrappers until `isWanted` accepts an element. */
  eachPart(
    parent: StyledElement,
    isWanted: (child: StyledElement) => boolean,
    take: (part: StyledElement | Block[]) => void,
  ): void;
}

export const isElement = (node: Node): node is Element => node.nodeType === 1;

/** Text and CDATA. */
export const isText = (node: Node): node is CharacterData => node.nodeType === 3 || node.nodeType === 4;

const NO_NAMES: string[] = [];

export const attributeNamesOf = (element: Element): string[] =>
  element.hasAttributes() ? element.getAttributeNames() : NO_NAMES;
