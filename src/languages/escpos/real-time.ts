// DLE EOT, DLE ENQ and DLE DC4 act wherever their bytes stand, even inside a picture or a length field.
const DLE = 0x10;

/** After DLE and each second byte: the third bytes that some model acts on. */
const ACTIVE: Record<number, number[] | undefined> = { 0x04: [1, 2, 3, 4, 7, 8], 0x05: [1, 2], 0x14: [1, 2, 3, 7, 8] };

/** Stricter than `defuse`, since drawing a symbol instead costs nothing that shows. */
export function mayHoldRealTime(bytes: Uint8Array): boolean {
  return bytes.some((byte, i) => byte === DLE && ACTIVE[bytes[i + 1]]);
}

/** Picture data with one dot of each such sequence moved by one place. It is a copy only if there was one. */
export function avoidRealTimeCommands(data: Uint8Array): Uint8Array {
  let defused: Uint8Array | undefined;
  for (let at = data.indexOf(DLE); at >= 0; at = data.indexOf(DLE, at + 1))
    if (ACTIVE[data[at + 1]]?.includes(data[at + 2])) (defused ??= data.slice())[at] = DLE << 1;
  return defused ?? data;
}
