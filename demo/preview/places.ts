// Finds the place in the editor's text that an element or an error message refers to.
import { htmlLanguage } from '@codemirror/lang-html';
import { jsonLanguage } from '@codemirror/lang-json';
import type { SyntaxNode } from '@lezer/common';
import type { Place } from './problem.js';

export const PLACE_MARK = 'data-source-place';
const PLAIN_TEXT_TAGS = /^(xmp|plaintext|title)$/i;
const JSON_VALUES = ['Object', 'Array', 'String', 'Number', 'True', 'False', 'Null'];

/** Writes into each start tag where it stands, since the browser's parser keeps no positions. */
export function markPlaces(html: string): string {
  let marked = '';
  let copied = 0;
  let plainUntil = 0;
  htmlLanguage.parser.parse(html).iterate({
    enter({ name, from, to, node }) {
      const tagName = name === 'OpenTag' || name === 'SelfClosingTag' ? node.getChild('TagName') : null;
      // The editor's parser is more forgiving than the browser's, and sees tags in what would print as text.
      if (!tagName || from < plainUntil || !/^<[a-z][\w:-]*[\s/>]$/i.test(html.slice(from, tagName.to + 1))) return;
      if (PLAIN_TEXT_TAGS.test(html.slice(tagName.from, tagName.to))) plainUntil = node.parent?.to ?? to;
      marked += `${html.slice(copied, tagName.to)} ${PLACE_MARK}="${from}-${to}"`;
      copied = tagName.to;
    },
  });
  return marked + html.slice(copied);
}

export function placeOfElement(element: Element | undefined): Place | undefined {
  const [from, to] = element?.closest(`[${PLACE_MARK}]`)?.getAttribute(PLACE_MARK)?.split('-').map(Number) ?? [];
  return from === undefined ? undefined : { from, to };
}

/** Finds the text that a message quotes, if it occurs exactly once in the document. */
export function placeOfQuote(text: string, message: string): Place | undefined {
  for (const [, quoted] of message.matchAll(/"([^"]+)"/g)) {
    const found = [`"${quoted}"`, quoted].find((form) => text.split(form).length === 2);
    if (found) return { from: text.indexOf(found), to: text.indexOf(found) + found.length };
  }
  return undefined;
}

function childAt(text: string, node: SyntaxNode, step: string): SyntaxNode | null | undefined {
  const value = node.name === 'Property' ? node.lastChild : node;
  if (value?.name === 'Object')
    return value.getChildren('Property').find(({ from }) => text.startsWith(`"${step}"`, from));
  const items: SyntaxNode[] = [];
  for (let item = value?.firstChild; item; item = item.nextSibling)
    if (JSON_VALUES.includes(item.name)) items.push(item);
  return items[Number(step)];
}

/** Follows a path such as `receipt.content[2].value` in a message, as far as the text has it. */
export function placeOfPath(json: string, message: string): Place | undefined {
  const steps = /\breceipt((?:\.[\w$-]+|\[\d+\])+)/.exec(message)?.[1].match(/[\w$-]+/g);
  let node = jsonLanguage.parser.parse(json).topNode.firstChild;
  if (!steps || !node) return undefined;
  for (const step of steps) {
    const child = childAt(json, node, step);
    if (!child) break;
    node = child;
  }
  return { from: node.from, to: node.to };
}

/** Browsers word their syntax errors differently, and not all give a position. */
export function placeOfSyntaxError(json: string): Place | undefined {
  const cursor = jsonLanguage.parser.parse(json).cursor();
  while (cursor.next()) if (cursor.type.isError) return { from: cursor.from, to: cursor.to };
  return undefined;
}
