import { parseXml, type XmlElement } from '../../support/xml.js';

export type { XmlElement };

/** Its message completes "it is an SVG with …". */
export class UnsupportedSvg extends Error {}

function refuse(what: string): never {
  throw new UnsupportedSvg(what);
}

export function parseSvg(text: string): XmlElement {
  const root = parseXml(text, refuse);
  return root?.name === 'svg' ? root : refuse('no whole <svg> element');
}
