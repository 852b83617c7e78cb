// The common linear symbols, as the widths of their bars and spaces in turn. Values come with their check digits.

/** The widths of each EAN digit in the odd set and in the right half. The even set has the same widths backwards. */
const EAN_DIGITS = '3211 2221 2122 1411 1132 1231 1114 1312 1213 3112'.split(' ');

/** For each first digit of EAN-13, six bits say which digits of the left half use the even set, from the highest bit on. */
const EAN13_EVEN = [0x00, 0x0b, 0x0d, 0x0e, 0x13, 0x19, 0x1c, 0x15, 0x16, 0x1a];

/** The same for each check digit of UPC-E. Number system 1 has the opposite. */
const UPCE_EVEN = [0x38, 0x34, 0x32, 0x31, 0x2c, 0x26, 0x23, 0x2a, 0x29, 0x25];

/** Two wide elements out of five, for each digit of ITF and for the bars of Code 39. */
const TWO_OF_FIVE = '11221 21112 12112 22111 11212 21211 12211 11122 21121 12121'.split(' ');

/** Code 39 has four groups of ten characters. Within a group, the bars spell 1 to 9 and 0, and the same space is wide. */
const CODE39_TENS = 'UVWXYZ-. *1234567890ABCDEFGHIJKLMNOPQRST';

/** These Code 39 characters have only narrow bars, and three wide spaces. */
const CODE39_SIGNS = '%+/$';

function eanDigits(digits: string, even = 0): string {
  return Array.from(digits, (digit, i) => {
    const widths = EAN_DIGITS[Number(digit)];
    return even & (32 >> i) ? [...widths].reverse().join('') : widths;
  }).join('');
}

function twoHalves(digits: string, even = 0): string {
  const half = digits.length / 2;
  return `111${eanDigits(digits.slice(0, half), even)}11111${eanDigits(digits.slice(half))}111`;
}

const weave = (bars: string, spaces: string): string => Array.from(bars, (bar, i) => bar + spaces[i]).join('');

/** Returns the widths of one character, including the narrow space that follows it. */
function code39Character(character: string): string {
  const place = CODE39_TENS.indexOf(character);
  if (place < 0) return weave('11111', `${['1222', '2122', '2212', '2221'][CODE39_SIGNS.indexOf(character)]}1`);
  return weave(TWO_OF_FIVE[(place + 1) % 10], `${['2111', '1211', '1121', '1112'][Math.floor(place / 10)]}1`);
}

const itfPair = ([first, second]: string): string => weave(TWO_OF_FIVE[Number(first)], TWO_OF_FIVE[Number(second)]);

export const BAR_WIDTHS = {
  ean13: (value: string): string => twoHalves(value.slice(1), EAN13_EVEN[Number(value[0])]),
  ean8: (value: string): string => twoHalves(value),
  upca: (value: string): string => twoHalves(value),
  upce: (value: string): string =>
    `111${eanDigits(value.slice(1, 7), UPCE_EVEN[Number(value[7])] ^ (value[0] === '1' ? 63 : 0))}111111`,
  code39: (value: string): string => Array.from(`*${value}*`, code39Character).join('').slice(0, -1),
  itf: (value: string): string => `1111${value.replace(/../g, itfPair)}211`,
};
