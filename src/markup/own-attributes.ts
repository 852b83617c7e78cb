import type { Warnings } from '../support/warnings.js';
import { describeElement } from './attributes.js';

/** The attributes of each content element, by their property names. */
export const OWN_PROPERTIES = {
  'thermal-text': [
    'size',
    'width',
    'height',
    'font',
    'color',
    'spacing',
    'bold',
    'underline',
    'upperline',
    'strike',
    'invert',
    'rotate',
    'align',
  ],
  'thermal-qrcode': ['value', 'size', 'charset', 'correction', 'align'],
  'thermal-barcode': ['value', 'type', 'size', 'height', 'caption', 'charset', 'correction', 'align'],
  'thermal-logo': ['name', 'number', 'align'],
  'thermal-feed': ['lines', 'length', 'to'],
  'thermal-cut': ['mode'],
  'thermal-drawer': ['number'],
  'thermal-buzzer': ['times'],
  'thermal-presenter': ['retractAfter'],
  'thermal-raw': ['hex'],
  'thermal-section': ['upsideDown', 'station'],
  'thermal-page': ['height'],
  'thermal-area': ['x', 'y', 'width', 'height', 'direction'],
} as const;

/** The same for the two elements that print. Some of these take objects, and are then only properties. */
export const HOST_PROPERTIES = {
  'thermal-receipt': [
    'printer',
    'profile',
    'spool',
    'look',
    'pageBreaks',
    'cut',
    'copies',
    'density',
    'speed',
    'fontFamily',
    'draw',
    'noPreview',
    'strings',
  ],
  'thermal-printer': [
    'profile',
    'device',
    'token',
    'links',
    'answers',
    'baudRate',
    'flowControl',
    'printer',
    'spool',
    'strings',
  ],
} as const;

export const attributeName = (property: string): string => property.replace(/[A-Z]/g, '-$&').toLowerCase();

const OWN_ATTRIBUTES = new Map(
  Object.entries({ ...OWN_PROPERTIES, ...HOST_PROPERTIES }).map(([tag, own]) => [tag, own.map(attributeName)]),
);

/** HTML's global attributes, and those of frameworks, which have a sign or a hyphen in their names. */
const GLOBAL_ATTRIBUTE =
  /[^a-z]|^(id|class|style|dir|lang|title|slot|part|role|tabindex|translate|hidden|inert|key|ref|is|(item|on).*)$/;

/** Legacy attributes that take effect on any element. */
const LEGACY = ['align', 'nowrap', 'bgcolor'];

/** Warns of an attribute that the element does not have. It is not an error, since any library may add its own. */
export function warnOfUnknownAttributes(element: Element, tag: string, names: string[], warnings: Warnings): void {
  const own = OWN_ATTRIBUTES.get(tag);
  if (!own) return;
  for (const name of names)
    if (!own.includes(name) && !LEGACY.includes(name) && !GLOBAL_ATTRIBUTE.test(name))
      warnings.add(
        'unsupported',
        `${describeElement(element)} has no "${name}" attribute, so it was ignored. It has ${own.join(', ')}.`,
        element,
      );
}
