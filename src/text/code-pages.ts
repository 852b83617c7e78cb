import CodepageEncoder, { type Codepage } from '@point-of-sale/codepage-encoder';
import { PrintError, quote } from '../support/errors.js';

const tables = new Map<string, string>();

/** Bytes that the library fills but that other tables leave empty or fill otherwise, so a printer may too. */
const DISPUTED: Record<string, number[] | undefined> = {
  'iso8859-7': [0xae, 0xd2, 0xff],
  cp857: [0xd5],
  cp1125: [0xfa, 0xfb],
};

function read(name: string): string {
  const bytes = Uint8Array.from({ length: 128 }, (_, i) => 128 + i);
  if (CodepageEncoder.supports(name)) {
    const codes = CodepageEncoder.getCodepoints(name as Codepage, true);
    return String.fromCharCode(...Array.from(bytes, (byte) => codes[byte] || 0xfffd));
  }
  // The library lacks some ISO pages that the platform has. It reads 8859-9 as Windows-1254, which differs below A0.
  if (/^iso8859-[3-689]$/.test(name)) return '\ufffd'.repeat(32) + new TextDecoder(name).decode(bytes.subarray(32));
  throw new PrintError(
    'invalid-profile',
    `profile.codePages names ${quote(name)}, which is not known. Use one of ${CodepageEncoder.getEncodings().join(', ')}.`,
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
  return Array.from(upperHalf(name), (character, i) => (DISPUTED[name]?.includes(128 + i) ? '\ufffd' : character)).join(
    '',
  );
}
