import codePages from 'embedded:code-pages';
import { checkPageName, unpackTable } from './western-pages.js';

const tables = new Map<string, string>();

/** Published tables disagree on these bytes. A printer may follow any of them, so the bytes are never sent. */
const DISPUTED: Record<string, number[] | undefined> = {
  'iso8859-7': [0xae, 0xd2, 0xff],
  cp857: [0xd5],
  cp1125: [0xfa, 0xfb],
};

function read(name: string): string {
  checkPageName(name);
  if (Object.hasOwn(codePages, name)) return unpackTable(codePages[name]);
  // TextDecoder reads 8859-9 as Windows-1254, which differs below A0, so only the bytes from A0 on are taken from it.
  const bytes = Uint8Array.from({ length: 96 }, (_, i) => 160 + i);
  return '\ufffd'.repeat(32) + new TextDecoder(name).decode(bytes);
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
