/** A number with a sign, a currency symbol or a short code around it: "-1 234,56 €", "CHF 7.00", "2 × 3.50". */
const PRICE = /^[^a-z\d]{0,4}(?:[a-z]{1,3}[^a-z\d]{0,3})?\d[^a-z\n]*(?:[a-z]{1,3}[^a-z\d]{0,2})?$/i;
const LONGEST_PRICE = 24;
/** Rules out most names at once. */
const WORD = /[a-z\xc0-\xd6\xd8-\xf6\xf8-\u024f]{4}/i;

export function isPrice(text: string | undefined): boolean {
  if (text === undefined || text.length > LONGEST_PRICE || WORD.test(text)) return false;
  // Unicode's table of letters takes milliseconds to compile, which Latin text is spared.
  const plain = text.replace(/[\xc0-\xd6\xd8-\xf6\xf8-\u024f]/g, 'a').replace(/[\xa3\u20ac]/g, '$');
  return PRICE.test(
    /[^ -~]/.test(plain) ? plain.replace(/[^\n -~]/gu, (sign) => (/\p{L}/u.test(sign) ? 'a' : '$')) : plain,
  );
}
