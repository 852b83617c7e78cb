// What each symbology may hold.
import type { Symbology } from '../receipt/types.js';
import { CheckError } from '../support/checks.js';

/** The modulo 10 check digit of UPC, EAN and GTIN numbers. */
export function checkDigit(digits: string): string {
  const sum = [...digits].reverse().reduce((total, digit, i) => total + Number(digit) * (i % 2 ? 1 : 3), 0);
  return String((10 - (sum % 10)) % 10);
}

function withCheckDigit(value: string, length: number, expand = (digits: string): string => digits): string {
  if (!/^\d+$/.test(value) || value.length < length - 1 || value.length > length)
    throw new CheckError(`must be ${length - 1} digits, or ${length} with the check digit`);
  const body = value.slice(0, length - 1);
  const whole = body + checkDigit(expand(body));
  if (value.length === length && value !== whole)
    throw new CheckError(`has the check digit ${value.slice(-1)}, which should be ${whole.slice(-1)}`);
  return whole;
}

/** The eleven UPC-A digits that seven UPC-E digits stand for. */
export function expandUpcE(digits: string): string {
  const last = Number(digits[6]);
  if (last <= 2) return `${digits.slice(0, 3)}${last}0000${digits.slice(3, 6)}`;
  if (last <= 4) return `${digits.slice(0, last + 1)}00000${digits.slice(last + 1, 6)}`;
  return `${digits.slice(0, 6)}0000${last}`;
}

function upcE(value: string): string {
  let short = value.length === 6 ? `0${value}` : value;
  if (value.length > 8) {
    const long = withCheckDigit(value, 12);
    const forms = [
      long.slice(0, 3) + long.slice(8, 11) + long[3],
      `${long.slice(0, 4)}${long.slice(9, 11)}3`,
      `${long.slice(0, 5)}${long[10]}4`,
      long.slice(0, 6) + long[10],
    ];
    short = forms.find((form) => long.startsWith(expandUpcE(form))) ?? '';
    if (!short) throw new CheckError('is a UPC-A number that has no UPC-E form');
  }
  if (!/^[01]/.test(short)) throw new CheckError('must be 6 digits, or 7, 8, 11 or 12 that start with 0 or 1');
  const whole = withCheckDigit(short, 8, expandUpcE);
  // Each UPC-A number has only one valid UPC-E form. A printer would print that form instead of this value.
  if (/^.(..[0-2]..3|...0.4|....0[5-9])/.test(whole)) throw new CheckError('is not the UPC-E form of any UPC-A number');
  return whole;
}

function only(pattern: RegExp, rule: string): (value: string) => string {
  return (value) => {
    if (!pattern.test(value)) throw new CheckError(rule);
    return value;
  };
}

const ascii = only(/^[\0-\x7f]+$/, 'may hold only ASCII characters');
const bracketed = only(
  /^\(\d{2,4}\)[!-~]+$/,
  'must have each application identifier in brackets, as in (01)09501101530003(10)AB1',
);

/** The identifiers whose value is a number of a fixed length that ends in a check digit. */
const CHECKED_IDENTIFIERS: [RegExp, number][] = [
  [/^(00|801[78])$/, 18],
  [/^0[1-3]$/, 14],
  [/^402$/, 17],
  [/^41[0-7]$/, 13],
];

function gs1(value: string): string {
  return bracketed(value).replace(/\((\d+)\)([^(]*)/g, (field, identifier: string, digits: string) => {
    const length = CHECKED_IDENTIFIERS.find(([pattern]) => pattern.test(identifier))?.[1];
    return length ? `(${identifier})${withCheckDigit(digits, length)}` : field;
  });
}
const gtin = (value: string): string => withCheckDigit(value.replace(/^\(01\)/, ''), 14);
const anything = (value: string): string => value;

const RULES: Record<Symbology, (value: string) => string> = {
  upca: (value) => withCheckDigit(value, 12),
  upce: upcE,
  ean8: (value) => withCheckDigit(value, 8),
  ean13: (value) => withCheckDigit(value, 13),
  code39: (value) =>
    only(
      /^[\dA-Z $%+./-]+$/,
      'may hold only digits, capital letters, spaces and $ % + - . /',
    )(value.replace(/^\*(.+)\*$/, '$1')),
  code93: ascii,
  code128: ascii,
  'gs1-128': gs1,
  itf: only(/^(\d\d)+$/, 'must be an even number of digits'),
  codabar: (value) =>
    only(
      /^[A-D][\d$+./:-]+[A-D]$/,
      'may hold only digits and $ + - . / : between two of the letters A to D',
    )(/^[a-d]/i.test(value) ? value.toUpperCase() : `A${value}A`),
  databar: gtin,
  'databar-limited': gtin,
  'databar-expanded': gs1,
  qrcode: anything,
  pdf417: anything,
  datamatrix: anything,
  aztec: anything,
};

/**
 * The value as it is scanned, with its check digit. `isBytes` says that each of its characters stands for a byte.
 * Throws `Invalid` with the reason.
 */
export function completeValue(symbology: Symbology, value: string, isBytes = false): string {
  if (!value) throw new CheckError('is empty');
  // Code 128 is the only linear symbol that can hold the bytes above 127.
  return isBytes && symbology === 'code128' ? value : RULES[symbology](value);
}
