// Helpers for boxes, and for walking the frame's elements in the order in which they are rendered.
import type { Box } from '../../image/box.js';

// The boxes of a layout are in CSS pixels.
export { type Box, heightOf, intersection, union, widthOf } from '../../image/box.js';

export const centerOf = (box: Box): number => (box.left + box.right) / 2;
export const middleOf = (box: Box): number => (box.top + box.bottom) / 2;
export const boxOf = ({ left, top, right, bottom }: Box): Box => ({ left, top, right, bottom });

/** The box without its padding and borders at the sides. */
export function innerBox(box: Box, style: CSSStyleDeclaration): Box {
  const left = box.left + parseFloat(style.paddingLeft) + parseFloat(style.borderLeftWidth);
  const right = box.right - parseFloat(style.paddingRight) - parseFloat(style.borderRightWidth);
  return { left, right, top: box.top, bottom: box.bottom };
}

export function styleOf(element: Element, pseudo?: string): CSSStyleDeclaration {
  return (element.ownerDocument.defaultView as Window).getComputedStyle(element, pseudo);
}

/** The value as the style sheet has it, where `getComputedStyle` would give pixels. Some browsers cannot tell. */
export function declared(element: Element, property: string): string | undefined {
  return element.computedStyleMap?.().get(property)?.toString();
}

export const PSEUDOS = ['::before', '::after'] as const;

/** The style of `::before` or `::after`, or undefined if that pseudo-element has no content. */
export function generatedStyle(element: Element, pseudo: string): CSSStyleDeclaration | undefined {
  const style = styleOf(element, pseudo);
  const { content } = style;
  return content === 'none' || content === 'normal' || style.display === 'none' ? undefined : style;
}

/** Whether the browser draws the element itself, and does not lay out its children as boxes. */
export function isReplaced({ localName }: Element): boolean {
  return /^(svg|math|img|canvas|input|select|textarea|progress|meter|br)$/.test(localName);
}

/**
 * The children that are rendered: a host's shadow tree, a slot's assigned nodes, or only the summary of a closed
 * `<details>`.
 */
export function childrenOf(element: Element): Node[] {
  const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
  if (assigned.length) return assigned;
  const nodes: Node[] = [];
  for (let node = (element.shadowRoot ?? element).firstChild; node; node = node.nextSibling) nodes.push(node);
  const isClosed = element.localName === 'details' && !element.hasAttribute('open');
  return isClosed ? nodes.filter((node) => (node as Element).localName === 'summary') : nodes;
}

export function parentOf(element: Element): Element | undefined {
  return element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
}
