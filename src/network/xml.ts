// Reads the services' answers. It accepts XML that is not well formed, because an answer that cannot be read would
// turn a receipt that has printed into a failure.
import { escapeXml, parseAttributes, unescapeXml, type XmlElement } from '../support/xml.js';

/** An element whose `name` has no prefix, and whose `text` ends at the next tag. */
export type FlatElement = Omit<XmlElement, 'children'>;

const START_TAG = /<(?:[\w.-]+:)?([\w.-]+)(\s[^<>]*|\/)?>([^<]*)/g;

/** Every element in document order, without its nesting. */
export function elementsOf(xml: string): FlatElement[] {
  const plain = xml.replace(/<!\[CDATA\[(.*?)\]\]>|<!--.*?-->/gs, (_, data = '') => escapeXml(data));
  return Array.from(plain.matchAll(START_TAG), ([, name, rest = '', text]) => ({
    name,
    attributes: parseAttributes(rest),
    text: rest.endsWith('/') ? '' : unescapeXml(text),
  }));
}

export function findElement(xml: string, name: string): FlatElement | undefined {
  return elementsOf(xml).find((element) => element.name === name);
}

export function isTrue(value: string | undefined): boolean {
  return /^\s*(true|1)\s*$/i.test(value ?? '');
}
