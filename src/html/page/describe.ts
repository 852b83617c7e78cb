import { parentOf } from './tree.js';

/** A framework can give an element dozens of classes, and the first few are enough to find it. */
const MOST_CLASSES = 3;

function startTag({ localName, id, classList }: Element): string {
  const classes = [...classList].slice(0, MOST_CLASSES).join(' ');
  return `<${localName}${id ? ` id="${id}"` : classes ? ` class="${classes}"` : ''}>`;
}

/** Names an element in a warning. One without an id or a class is named with the nearest ancestor that has one. */
export function describeElement(element: Element): string {
  let named: Element | undefined = element;
  while (named && !named.id && !named.classList.length) named = parentOf(named);
  return named && named !== element ? `${startTag(element)} in ${startTag(named)}` : startTag(element);
}
