import type { LimitCounter } from '../receipt/limits.js';
import type { Block } from '../receipt/types.js';
import type { Warnings } from '../support/warnings.js';
import type { Context } from './context.js';
import type { Declarations } from './css.js';
import type { Samples } from './samples.js';

/** A visible element, with what its tag, attributes and inline style say. */
export interface Opened {
  element: Element;
  tag: string;
  /** The names of its attributes. */
  names: string[];
  css: Declarations;
  context: Context;
}

/** What the readers of tables, lists and the like need from the walk over the tree. */
export interface Reader {
  tally: LimitCounter;
  warnings: Warnings;
  /** The elements to compare with the page's style sheets, if there are any. */
  samples: Samples | undefined;
  /** Whether the receipt must survive `JSON.stringify`, so that a canvas becomes a data URL. */
  asJson: boolean;
  /** The `<img>` elements by their addresses. */
  images: Map<string, HTMLImageElement>;
  /** Undefined if the element does not show. */
  open(element: Element, inherited: Context): Opened | undefined;
  /** The children as they are rendered: a shadow root's in place of the element's own, and slots filled. */
  children(element: Element): Node[];
  blocks(nodes: Node[], context: Context): Block[];
  /** Calls back for each child, looking through slots and wrappers until `isWanted` accepts an element. */
  eachPart(parent: Opened, isWanted: (child: Opened) => boolean, take: (part: Opened | Block[]) => void): void;
}

export const isElement = (node: Node): node is Element => node.nodeType === 1;

/** Text and CDATA. */
export const isText = (node: Node): node is CharacterData => node.nodeType === 3 || node.nodeType === 4;

const NO_NAMES: string[] = [];

export const namesOf = (element: Element): string[] =>
  element.hasAttributes() ? element.getAttributeNames() : NO_NAMES;
