// The elements of ePOS-Print XML, from chapters 4 and 5 of Epson's manual (M00048231, revision AF). It is written apart
// from the library's own XML, so that a wrong name or value there fails a test.
import type { Profile } from '../../profiles/types.js';
import type { XmlElement } from '../../support/xml.js';

type Rule = (value: string) => boolean;

interface ElementRules {
  attributes?: Record<string, Rule>;
  required?: string[];
  /** Without it, the element must be empty. */
  content?: RegExp;
  /** Where it may stand. The default is outside a page. */
  place?: 'page' | 'anywhere';
}

const range =
  (min: number, max: number): Rule =>
  (value) =>
    /^\d+$/.test(value) && Number(value) >= min && Number(value) <= max;
const oneOf =
  (words: string): Rule =>
  (value) =>
    words.split(' ').includes(value);

const flag = oneOf('true false 1 0');
const byte = range(0, 255);
const dots = range(0, 65_535);
const align = oneOf('left center right');
const color = oneOf('none color_1 color_2 color_3 color_4');
const font = oneOf('font_a font_b font_c font_d font_e special_a special_b');
/** XML has no way to hold control characters, other than tabs and line ends. */
const TEXT = /^[^\0-\x08\x0b\x0c\x0e-\x1f]*$/;

/** The barcode types, each with its number in `GS k`. */
// prettier-ignore
export const BARCODE_SYSTEMS: Record<string, number> = {
  upc_a: 65, upc_e: 66, ean13: 67, jan13: 67, ean8: 68, jan8: 68, code39: 69, itf: 70, codabar: 71, code93: 72,
  code128: 73, gs1_128: 74, gs1_databar_omnidirectional: 75, gs1_databar_truncated: 76, gs1_databar_limited: 77,
  gs1_databar_expanded: 78, code128_auto: 79,
};

// prettier-ignore
const ELEMENTS: Record<string, ElementRules | undefined> = {
  text: {
    attributes: {
      lang: (value) => /^[a-z]+(-[a-z]+)?$/.test(value), font, smooth: flag, dw: flag, dh: flag, width: range(1, 8),
      height: range(1, 8), reverse: flag, ul: flag, em: flag, color, x: dots, y: dots, align, rotate: flag, linespc: byte,
    },
    content: TEXT,
    place: 'anywhere',
  },
  feed: {
    attributes: { unit: byte, line: byte, linespc: byte, pos: oneOf('peeling cutting current_tof next_tof') },
    place: 'anywhere',
  },
  image: {
    attributes: { width: dots, height: dots, color, align, mode: oneOf('mono gray16') },
    required: ['width', 'height'],
    content: /^[\w+/]*={0,2}$/,
    place: 'anywhere',
  },
  logo: { attributes: { key1: byte, key2: byte, align }, required: ['key1', 'key2'], place: 'anywhere' },
  barcode: {
    attributes: {
      type: (value) => Object.hasOwn(BARCODE_SYSTEMS, value), hri: oneOf('none above below both'), font,
      width: range(2, 6), height: range(1, 255), align, rotate: flag,
    },
    required: ['type'],
    content: TEXT,
    place: 'anywhere',
  },
  // Only the two kinds of 2D code that every model's table lists.
  symbol: {
    attributes: {
      type: oneOf('pdf417_standard qrcode_model_2'), level: (value) => /^(level_[0-8lmqh]|default)$/.test(value),
      width: range(2, 16), height: range(2, 8), size: range(0, 30), align, rotate: flag,
    },
    required: ['type'],
    content: TEXT,
    place: 'anywhere',
  },
  page: {},
  area: { attributes: { x: dots, y: dots, width: dots, height: dots }, required: ['x', 'y', 'width', 'height'], place: 'page' },
  direction: {
    attributes: { dir: oneOf('left_to_right bottom_to_top right_to_left top_to_bottom') }, required: ['dir'], place: 'page',
  },
  position: { attributes: { x: dots, y: dots }, required: ['x', 'y'], place: 'page' },
  cut: { attributes: { type: (value) => /^(no_feed|feed|reserve)(_fullcut)?$/.test(value) } },
  pulse: { attributes: { drawer: oneOf('drawer_1 drawer_2'), time: (value) => /^pulse_[1-5]00$/.test(value) } },
  sound: {
    attributes: {
      pattern: (value) => /^(none|error|paper_end|pattern_([a-e\d]|10))$/.test(value), repeat: byte, cycle: range(1000, 25_500),
    },
  },
  command: { content: /^[\da-f]*$/i, place: 'anywhere' },
  recovery: {},
};

/** The limits that depend on another attribute, or on the model. */
function suitsModel({ name, attributes }: XmlElement, { impact, twoColor, cutter }: Profile): boolean {
  const { type = '', level = 'default', width = '3' } = attributes;
  if (impact && (['barcode', 'symbol', 'page', 'logo'].includes(name) || 'x' in attributes || 'reverse' in attributes))
    return false;
  if (!['color_1', undefined, twoColor && 'color_2'].includes(attributes.color)) return false;
  if (name === 'cut') return cutter === 'both' || !type.endsWith('fullcut');
  if (name !== 'symbol') return true;
  return type.startsWith('qrcode')
    ? !/\d/.test(level) && range(3, 16)(width)
    : !/_\D/.test(level) && range(2, 8)(width);
}

/** Whether an element, with all that is inside it, is allowed on this model. */
export function isValid(element: XmlElement, profile: Profile, inPage = false): boolean {
  const rules = Object.hasOwn(ELEMENTS, element.name) ? ELEMENTS[element.name] : undefined;
  if (!rules) return false;
  const { attributes = {}, required = [], content = /^\s*$/, place } = rules;
  return (
    (place === 'anywhere' || inPage === (place === 'page')) &&
    Object.entries(element.attributes).every(
      ([key, value = '']) => Object.hasOwn(attributes, key) && attributes[key](value),
    ) &&
    required.every((key) => key in element.attributes) &&
    content.test(element.text) &&
    suitsModel(element, profile) &&
    element.children.every((child) => element.name === 'page' && isValid(child, profile, true))
  );
}
