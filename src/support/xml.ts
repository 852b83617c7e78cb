// As much of XML as the library needs. Node and workers have no DOMParser.

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
}

export type XmlAttributes = Record<string, string | number | boolean | undefined>;

/** Decides what happens to markup that cannot be read. `what` is a phrase such as "the entity &nbsp;". */
type Refuse = (what: string) => never;

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const ESCAPES = new Map(Array.from(ENTITIES, ([name, character]) => [character, `&${name};`]));
const LAST_CODE_POINT = 0x10ffff;

const ATTRIBUTE = /\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** A comment, a declaration, a tag or text. */
const TOKEN =
  /<!--[^]*?-->|<[?!][^<>[]*>|<(\/?)([\w:.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>|([^<]+)/y;

/** Makes text safe as the content of an element, or as an attribute's value in double quotes. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ESCAPES.get(character) ?? character);
}

/** Writes an element. The attributes' values are escaped and undefined ones left out, but `content` must be XML already. */
export function xmlElement(name: string, attributes: XmlAttributes = {}, content = ''): string {
  let start = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) start += ` ${key}="${escapeXml(String(value))}"`;
  return content ? `${start}>${content}</${name}>` : `${start}/>`;
}

/** Replaces entities by their characters. Without `refuse`, an entity that XML does not define stays as it is. */
export function unescapeXml(text: string, refuse?: Refuse): string {
  return text.replace(/&(#?)(\w+);/g, (entity, isNumeric: string, name: string) => {
    // The leading zero makes "x41" a hexadecimal literal.
    const code = isNumeric ? Number(`0${name}`) : NaN;
    if (code <= LAST_CODE_POINT) return String.fromCodePoint(code);
    return (isNumeric ? undefined : ENTITIES.get(name)) ?? refuse?.(`the entity ${entity}`) ?? entity;
  });
}

/** Reads the part of a start tag that follows its name. */
export function parseAttributes(text: string, refuse?: Refuse): XmlElement['attributes'] {
  return Object.fromEntries(
    Array.from(text.matchAll(ATTRIBUTE), ([, key, double, single]) => [key, unescapeXml(double ?? single, refuse)]),
  );
}

/** Returns the root element, or undefined if there is none or an element is left open. CDATA is refused. */
export function parseXml(text: string, refuse: Refuse): XmlElement | undefined {
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [top];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const [token, isEnd, name, attributes, isEmpty, words] = TOKEN.exec(text) ?? [];
    const parent = open[open.length - 1];
    if (!token || (isEnd && name !== parent.name)) return refuse('markup that is not plain XML');
    if (words) parent.text += unescapeXml(words, refuse);
    else if (isEnd) open.pop();
    else if (name) {
      const element: XmlElement = { name, attributes: parseAttributes(attributes, refuse), children: [], text: '' };
      parent.children.push(element);
      if (!isEmpty) open.push(element);
    }
  }
  return open.length === 1 ? top.children.at(0) : undefined;
}
