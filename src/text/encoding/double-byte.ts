import type { DoubleByte } from '../../profiles/types.js';

type Ranges = [first: number, last: number][];

/** The codes that printers' fonts hold. `TextDecoder` also knows later extensions, which would print as blanks. */
const CODES: Record<DoubleByte, { leads: Ranges; firstTrail: number }> = {
  gbk: { leads: [[0x81, 0xfd]], firstTrail: 0x40 },
  big5: {
    leads: [
      [0xa1, 0xc5],
      [0xc9, 0xf8],
    ],
    firstTrail: 0x40,
  },
  shift_jis: {
    leads: [
      [0x81, 0x84],
      [0x88, 0x9f],
      [0xe0, 0xea],
    ],
    firstTrail: 0x40,
  },
  'euc-kr': { leads: [[0xa1, 0xfd]], firstTrail: 0xa1 },
};

const tables = new Map<DoubleByte, Map<number, number>>();

function invert(encoding: DoubleByte): Map<number, number> {
  const { leads, firstTrail } = CODES[encoding];
  const decoder = new TextDecoder(encoding);
  const table = new Map<number, number>();
  for (const [first, last] of leads)
    for (let lead = first; lead <= last; lead++) {
      // A line feed after each pair of bytes separates the decoded characters, even where a pair is invalid.
      const pairs = Array.from({ length: 0xff - firstTrail }, (_, i) => [lead, firstTrail + i, 0x0a]);
      decoder
        .decode(Uint8Array.from(pairs.flat()))
        .split('\n')
        .forEach((text, i) => {
          const code = text.charCodeAt(0);
          if (text.length === 1 && code !== 0xfffd && !table.has(code)) table.set(code, (lead << 8) | (firstTrail + i));
        });
    }
  return table;
}

/** Maps a character's code to its two bytes, as one number with the first byte in the high bits. */
export function doubleByteTable(encoding: DoubleByte): Map<number, number> {
  let table = tables.get(encoding);
  if (!table) tables.set(encoding, (table = invert(encoding)));
  return table;
}
