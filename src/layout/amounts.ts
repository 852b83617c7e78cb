/** A number with a sign, a currency symbol or a short code around it: "-1 234,56 €", "CHF 7.00", "2 × 3.50". */
const AMOUNT = /^[^a-z\d]{0,4}(?:[a-z]{1,3}[^a-z\d]{0,3})?\d[^a-z\n]*(?:[a-z]{1,3}[^a-z\d]{0,2})?$/i;
/** In characters. Longer text is a sentence or a reference, and may wrap. */
const LONGEST_AMOUNT = 24;
/** Four Latin letters in a row are a word. This cheap test rules out most names. */
const WORD = /[a-z\xc0-\xd6\xd8-\xf6\xf8-\u024f]{4}/i;

/** Whether all of a cell's text is one amount, a quantity or another figure. Such a cell is kept on one line. */
export function isAmount(text: string | undefined): boolean {
  if (text === undefined || text.length > LONGEST_AMOUNT || WORD.test(text)) return false;
  // A pattern with \p{L} takes milliseconds to compile, so Latin text is reduced to ASCII without one.
  const plain = text.replace(/[\xc0-\xd6\xd8-\xf6\xf8-\u024f]/g, 'a').replace(/[\xa3\u20ac]/g, '$');
  return AMOUNT.test(
    /[^ -~]/.test(plain) ? plain.replace(/[^\n -~]/gu, (sign) => (/\p{L}/u.test(sign) ? 'a' : '$')) : plain,
  );
}
