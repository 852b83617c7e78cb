// DLE EOT, DLE ENQ and DLE DC4 act wherever their bytes stand, even inside a picture or a length field.
const DLE = 0x10;

/** After DLE and each second byte: the third bytes that some model acts on. */
const ACTIVE: Record<number, number[] | undefined> = { 0x04: [1, 2, 3, 4, 7, 8], 0x05: [1, 2], 0x14: [1, 2, 3, 7, 8] };

/** Stricter than `defuse`, since drawing a symbol instead costs nothing that shows. */
export function mayHoldRealTime(bytes: Uint8Array): boolean {
  return bytes.some((byte, i) => byte === DLE && ACTIVE[bytes[i + 1]]);
}

/** Moves one dot of each such sequence in picture data by one place. */
export function defuse(data: Uint8Array): Uint8Array {
  for (let at = data.indexOf(DLE); at >= 0; at = data.indexOf(DLE, at + 1))
    if (ACTIVE[data[at + 1]]?.includes(data[at + 2])) data[at] = DLE << 1;
  return data;
}
