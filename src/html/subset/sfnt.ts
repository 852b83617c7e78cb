// The container of TrueType and OpenType fonts, called sfnt, and WOFF, which is the same with each table compressed.
import { concat, toLatin1 } from '../../support/bytes.js';

/** The sizes in bytes of each format's header and of one entry in its table directory. */
const SFNT = { header: 12, entry: 16 };
const WOFF = { header: 44, entry: 20 };

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const tagAt = (bytes: Uint8Array, offset: number): string => toLatin1(bytes.subarray(offset, offset + 4));

export function tableTags(font: Uint8Array): string[] {
  return Array.from({ length: viewOf(font).getUint16(4) }, (_, i) => tagAt(font, SFNT.header + i * SFNT.entry));
}

async function inflate(bytes: Uint8Array): Promise<Uint8Array> {
  const stream = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Unpacks a WOFF file for HarfBuzz, which needs neither checksums nor the search fields of the header. */
export async function fromWoff(file: Uint8Array): Promise<Uint8Array> {
  const input = viewOf(file);
  const count = input.getUint16(12);
  const directory = new Uint8Array(SFNT.header + count * SFNT.entry);
  const output = viewOf(directory);
  output.setUint32(0, input.getUint32(4));
  output.setUint16(4, count);
  const tables: Uint8Array[] = [];
  for (let i = 0, end = directory.length; i < count; i++) {
    const [from, to] = [WOFF.header + i * WOFF.entry, SFNT.header + i * SFNT.entry];
    const [tag, offset, packedLength, length] = [0, 4, 8, 12].map((field) => input.getUint32(from + field));
    const packed = file.subarray(offset, offset + packedLength);
    // Each table starts at a multiple of four bytes.
    const padding = new Uint8Array(-length & 3);
    tables.push(packedLength < length ? await inflate(packed) : packed, padding);
    output.setUint32(to, tag);
    output.setUint32(to + 8, end);
    output.setUint32(to + 12, length);
    end += length + padding.length;
  }
  return concat(directory, ...tables);
}
