import codePages from 'embedded:code-pages';
import { PrintError, quote } from '../../support/errors.js';

const tables = new Map<string, string>();

/** Published tables disagree on these bytes. A printer may follow any of them, so the bytes are never sent. */
const DISPUTED: Record<string, number[] | undefined> = {
  'iso8859-7': [0xae, 0xd2, 0xff],
  cp857: [0xd5],
  cp1125: [0xfa, 0xfb],
};

function read(name: string): string {
  if (Object.hasOwn(codePages, name)) {
    // Each entry is the distance from the previous character's code, in base 36. An empty entry has no character.
    let code = 127;
    return String.fromCharCode(
      ...codePages[name].split(',').map((step) => (step ? (code += parseInt(step, 36)) : 0xfffd)),
    );
  }
  const bytes = Uint8Array.from({ length: 96 }, (_, i) => 160 + i);
  // TextDecoder supplies the ISO pages that the tables lack. It reads 8859-9 as Windows-1254, which differs below
  // A0, so only the bytes from A0 on are taken from it.
  if (/^iso8859-[3-689]$/.test(name)) return '\ufffd'.repeat(32) + new TextDecoder(name).decode(bytes);
  throw new PrintError(
    'invalid-profile',
    `profile.codePages names ${quote(name)}, which is not known. Use one of ${Object.keys(codePages).join(', ')}.`,
  );
}

/** The characters of bytes 80 to FF, with U+FFFD where the page has none. */
export function upperHalf(name: string): string {
  let table = tables.get(name);
  if (!table) tables.set(name, (table = read(name)));
  return table;
}

/** As `upperHalf`, with only the characters that are safe to send. */
export function reliableUpperHalf(name: string): string {
  return (DISPUTED[name] ?? []).reduce(
    (table, byte) => `${table.slice(0, byte - 128)}\ufffd${table.slice(byte - 127)}`,
    upperHalf(name),
  );
}
