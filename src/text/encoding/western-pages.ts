// The four code pages that most receipts need. The tables of all others are in code-pages.ts, which loads on demand.
import western from 'embedded:western-pages';
import { PrintError, quote } from '../../support/errors.js';

/** The tables lack these ISO pages, and `TextDecoder` supplies them. */
const PLATFORM_PAGE = /^iso8859-[3-689]$/;

/** Each entry of a table is the distance from the previous character's code, in base 36. An empty one is U+FFFD. */
export function unpackTable(table: string): string {
  let code = 127;
  return String.fromCharCode(...table.split(',').map((step) => (step ? (code += parseInt(step, 36)) : 0xfffd)));
}

export function checkPageName(name: string): void {
  if (western.allNames.includes(name) || PLATFORM_PAGE.test(name)) return;
  throw new PrintError(
    'invalid-profile',
    `profile.codePages names ${quote(name)}, which is not known. Use one of ${western.allNames.join(', ')}.`,
  );
}

/** Returns the characters of bytes 80 to FF, or undefined if the page is not one of the four. */
export function westernUpperHalf(name: string): string | undefined {
  return Object.hasOwn(western.tables, name) ? unpackTable(western.tables[name]) : undefined;
}
