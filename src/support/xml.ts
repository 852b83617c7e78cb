// As much XML as the two services use. Node and workers have no DOMParser.

export interface XmlElement {
  /** Without its prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  /** The text up to the next tag. */
  text: string;
}

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const START_TAG = /<(?:[\w.-]+:)?([\w.-]+)(\s[^<>]*|\/)?>([^<]*)/g;
const ATTRIBUTE = /\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

export function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function unescapeXml(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (entity, numeric: string, name: string) => {
    if (!numeric) return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] as string) : entity;
    const code = Number(`0${name}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });
}

/** Every element in document order, without its nesting. */
export function elementsOf(xml: string): XmlElement[] {
  const plain = xml.replace(/<!\[CDATA\[(.*?)\]\]>|<!--.*?-->/gs, (_, data = '') => escapeXml(data));
  return Array.from(plain.matchAll(START_TAG), ([, name, rest = '', text]) => ({
    name,
    attributes: Object.fromEntries(
      Array.from(rest.matchAll(ATTRIBUTE), ([, key, double, single]) => [key, unescapeXml(double ?? single)]),
    ),
    text: rest.endsWith('/') ? '' : unescapeXml(text),
  }));
}

export function findElement(xml: string, name: string): XmlElement | undefined {
  return elementsOf(xml).find((element) => element.name === name);
}

export function isTrue(value: string | undefined): boolean {
  return /^\s*(true|1)\s*$/i.test(value ?? '');
}
