// Shaping takes microseconds for each character, and how much paper shaped text needs is known only afterwards. A
// limit on the number of such characters bounds the time that passes before a receipt is refused.
import { checkLimit, isOverLimit } from '../receipt/limits.js';
import { CELL_SCRIPT } from './characters.js';

/** Throws `limit-exceeded` if the texts together have too many characters that need shaping. */
export function checkShapingLimit(texts: readonly string[]): void {
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (!isOverLimit('shaped', length)) return;
  const counts = new Uint32Array(0x10000);
  for (const text of texts) for (let i = 0; i < text.length; i++) counts[text.charCodeAt(i)]++;
  // Marks and the halves of surrogate pairs belong to no script of their own, so they count too.
  const needsShaping = (code: number): boolean => !CELL_SCRIPT.test(String.fromCharCode(code));
  checkLimit(
    'shaped',
    counts.reduce((sum, count, code) => (count && needsShaping(code) ? sum + count : sum), 0),
  );
}
