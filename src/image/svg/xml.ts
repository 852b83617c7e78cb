// A worker has no DOMParser. This reads as much of XML as a drawing needs.

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
}

/** Its message completes "it is an SVG with …". */
export class UnsupportedSvg extends Error {}

const TOKEN =
  /<!--[^]*?-->|<[?!][^<>[]*>|<(\/?)([\w:.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>|([^<]+)/y;
const ATTRIBUTE = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string | undefined> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function unescaped(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (entity, isCode: string, name: string) => {
    const character = isCode ? String.fromCodePoint(Number(`0${name}`)) : ENTITIES[name];
    if (typeof character !== 'string') throw new UnsupportedSvg(`the entity ${entity}`);
    return character;
  });
}

export function parseXml(text: string): XmlElement {
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [top];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const [token, isEnd, name, attributes, isEmpty, words] = TOKEN.exec(text) ?? [];
    const parent = open[open.length - 1];
    if (!token || (isEnd && name !== parent.name)) throw new UnsupportedSvg('markup that is not plain XML');
    if (words) parent.text += unescaped(words);
    else if (isEnd) open.pop();
    else if (name) {
      const entries = Array.from(attributes.matchAll(ATTRIBUTE), ([, key, a, b]) => [key, unescaped(a ?? b)]);
      const element: XmlElement = { name, attributes: Object.fromEntries(entries), children: [], text: '' };
      parent.children.push(element);
      if (!isEmpty) open.push(element);
    }
  }
  if (open.length > 1 || top.children[0]?.name !== 'svg') throw new UnsupportedSvg('no whole <svg> element');
  return top.children[0];
}
