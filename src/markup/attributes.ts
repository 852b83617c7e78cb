import { type Check, checked, refuse } from '../support/checks.js';
import { PrintError, quote } from '../support/errors.js';
import { withElement } from '../support/warnings.js';
import { attachElement } from '../receipt/origins.js';
import type { Length } from '../receipt/types.js';

/** How each CSS unit converts to a unit of receipts. An em is the 24 dots of a line in font A. */
const UNITS: Record<string, [factor: number, unit: string] | undefined> = {
  '': [1, ''],
  px: [1, ''],
  em: [24, ''],
  rem: [24, ''],
  '%': [1, '%'],
  ch: [1, 'ch'],
  mm: [1, 'mm'],
  cm: [10, 'mm'],
  in: [25.4, 'mm'],
  pt: [25.4 / 72, 'mm'],
};

/**
 * Parses a CSS or HTML length, where a pixel is a dot. It returns undefined for a negative length or any other text.
 */
export function parseLength(text: string): Length | undefined {
  const [, amount, name] = /^\+?(\d{1,6}(?:\.\d+)?|\.\d+)\s*([a-z]*|%)$/i.exec(text.trim()) ?? [];
  const [factor, unit] = UNITS[name?.toLowerCase()] ?? [];
  if (!factor) return undefined;
  return unit
    ? (`${Number((Number(amount) * factor).toFixed(3))}${unit}` as Length)
    : Math.round(Number(amount) * factor);
}

export const isPercent = (length: Length | undefined): boolean => typeof length === 'string' && length.endsWith('%');

export function describeElement(element: Element): string {
  return `<${element.localName}${element.id ? ` id=${quote(element.id)}` : ''}>`;
}

const describeAttribute = (element: Element, name: string): string =>
  `The "${name}" attribute of ${describeElement(element)}`;

export function markupError(element: Element, problem: string): PrintError {
  return withElement(new PrintError('invalid-receipt', `${describeElement(element)} ${problem}.`), element);
}

/** Turns an attribute's text into a checked value. */
export type Parser<T> = (text: string) => T;

export const asText: Parser<string> = (text) => text;

export function asWord<T>(check: Check<T>): Parser<T> {
  return (text) => check(text.trim().toLowerCase());
}

export function asNumber<T>(check: Check<T>): Parser<T> {
  return (text) => check(/^\s*[+-]?\d+(px)?\s*$/i.test(text) ? parseInt(text) : text);
}

/** Parses a length, and passes it to `check`. */
export function asMeasure<T>(check: Check<T>): Parser<T> {
  return (text) => check(parseLength(text) ?? text);
}

/** Parses a length as dots, for a size that need not be exact. Nearly all printers have 8 dots to a millimetre. */
export function asDots<T>(check: Check<T>): Parser<T> {
  return (text) => {
    const length = parseLength(text) ?? text;
    const unit = /^[\d.]+(mm|ch)$/.exec(String(length))?.[1];
    return check(unit ? Math.round(parseFloat(String(length)) * (unit === 'mm' ? 8 : 12)) : length);
  };
}

/** Parses a boolean attribute. Frameworks write a false value as "false", so that and similar words mean off. */
export const asFlag: Parser<boolean> = (text) => !/^(false|no|off|0)$/i.test(text.trim());

export const asLength: Parser<Length | undefined> = (text) =>
  /^\s*(auto|\*)?\s*$/i.test(text)
    ? undefined
    : (parseLength(text) ?? refuse('a length such as 120, 50%, 10ch or 20mm', text));

/** Parses an attribute, or returns undefined if it is absent. An error names the element and the attribute. */
export function attribute<T>(element: Element, name: string, parse: Parser<T>): T | undefined {
  const text = element.getAttribute(name);
  if (text === null) return undefined;
  try {
    return checked(parse as Check<T>, text, () => describeAttribute(element, name), 'invalid-receipt');
  } catch (error) {
    throw attachElement(error, element);
  }
}

export function required<T>(element: Element, name: string, parse: Parser<T>): T {
  const value = attribute(element, name, parse);
  if (value !== undefined) return value;
  throw withElement(new PrintError('invalid-receipt', `${describeAttribute(element, name)} is missing.`), element);
}

/** Drops undefined fields, so that the receipt is the same after a trip through JSON. */
export function compact<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}
