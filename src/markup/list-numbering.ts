// The numbers of list items and CSS counters. Plain markup and HTML with style sheets both use this.

const ROMAN_NUMERALS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
/** CSS writes larger numbers in digits. */
const MAX_ROMAN = 3999;

function roman(number: number): string {
  const [letters, value] = ROMAN_NUMERALS.find(([, least]) => number >= least) ?? [];
  return value ? letters + roman(number - value) : '';
}

function alphabetic(number: number): string {
  return number > 0 ? alphabetic(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26)) : '';
}

/** Writes a number in a CSS list style, such as `upper-roman`. Digits stand in where the style has no such number. */
export function formatNumber(number: number, style: string): string {
  let letters = '';
  if (/-(alpha|latin)/.test(style)) letters = alphabetic(number);
  if (style.includes('-roman') && number <= MAX_ROMAN) letters = roman(number);
  if (letters) return style.includes('upper') ? letters.toUpperCase() : letters;
  return String(number).padStart(style.includes('leading-zero') ? 2 : 1, '0');
}

/**
 * Returns a function that numbers the `count` items of a list, one after another, by HTML's `start`, `reversed` and
 * `value`. `readNumber` parses such an attribute, or gives undefined if it is absent.
 */
export function itemCounter(
  list: Element,
  count: number,
  readNumber: (element: Element, name: string) => number | undefined,
): (item: Element) => number {
  const step = list.hasAttribute('reversed') ? -1 : 1;
  let number = (readNumber(list, 'start') ?? (step > 0 ? 1 : count)) - step;
  return (item) => (number = readNumber(item, 'value') ?? number + step);
}
