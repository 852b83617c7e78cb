// What both looks take for an amount: a number with its sign, its currency and the spaces inside it.
import { isAmount } from '../layout/amounts.js';

/** Currencies that are written with letters, other than by their ISO codes. Each may end in a full stop. */
const ABBREVIATIONS =
  'Rs Re Rp RM Tk Ks Php Ksh KSh KShs Ush USh TSh Sh Shs R N P Q L S/ Bs Gs kr Kr zł Kč Ft lei Lei KM din den Fr TL ' +
  'DH Dh Dhs DA DT LE SR QR KD BD FCFA CFA Euro Euros лв руб р грн дин ден тг сом сум đ 円 元 원 บาท रु ' +
  'ر.س ر.ق ر.ع د.إ د.ك د.ب د.أ د.م د.ج د.ت ج.م ل.ل ريال درهم دينار جنيه تومان';

const NAMES = [...ABBREVIATIONS.replaceAll('.', '\\.').split(' '), ...Intl.supportedValuesOf('currency')].join('|');
const SPACE = '[ \\xa0\\u2007\\u2009\\u202f]';
const SIGN = `(?:[-+−–(]${SPACE}?)`;
const CURRENCY = `(?:[A-Z]{0,3}\\p{Sc}|(?:${NAMES})(?!\\p{L})\\.?)`;
const SPACED_THOUSANDS = `\\p{Nd}{1,3}(?:${SPACE}\\p{Nd}{3}(?!\\p{Nd}))+`;
const NUMBER = `(?:${SPACED_THOUSANDS}|\\p{Nd}+)(?:[.,'’٫٬]\\p{Nd}+)*(?:[.,/][-–=])?`;
/** In "2 $ 5.00", the currency belongs to the number after it. */
const QUANTITY = `\\p{Nd}{1,3}${SPACE}${CURRENCY}${SPACE}?\\p{Nd}`;
const CURRENCY_FIRST = `${CURRENCY}${SPACE}?${SIGN}?${NUMBER}`;
const NUMBER_FIRST = `(?!${QUANTITY})${NUMBER}(?:${SPACE}?(?:${CURRENCY}|%))?`;
const AMOUNT = new RegExp(
  `(?<![\\p{sc=Latin}\\p{Nd}])${SIGN}?(?:${CURRENCY_FIRST}|${NUMBER_FIRST})(?:\\)|-(?!\\S))?`,
  'gu',
);

const ONLY_CURRENCY = new RegExp(`^${CURRENCY}$`, 'u');

/** Where the amounts in a text start and end. A number without a currency counts too. White space must be collapsed. */
export function findAmounts(text: string): [start: number, end: number][] {
  if (!/\p{Nd}/u.test(text)) return [];
  return Array.from(text.matchAll(AMOUNT), ({ 0: amount, index }) => [index, index + amount.length]);
}

/** Whether a text is a currency alone, such as "Rp." in a column of its own. */
export function isCurrency(text: string): boolean {
  return ONLY_CURRENCY.test(text);
}

/** Whether all of a cell's text is a figure: an amount, a quantity with its unit, a rate or a date. */
export function isFigure(text: string): boolean {
  if (isAmount(text)) return true;
  const [first] = findAmounts(text);
  return first?.[0] === 0 && first[1] === text.length;
}
