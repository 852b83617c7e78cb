// DLE EOT, DLE ENQ and DLE DC4 act wherever their bytes stand, even inside a picture or a length field.
const DLE = 0x10;

/** For each byte that can follow DLE, the third bytes that make some model act. */
const ACTIVE: Record<number, number[] | undefined> = { 0x04: [1, 2, 3, 4, 7, 8], 0x05: [1, 2], 0x14: [1, 2, 3, 7, 8] };

/** It checks only two bytes. A false alarm is harmless, because the symbol is then drawn and looks the same. */
export function mayHoldRealTime(bytes: Uint8Array): boolean {
  return bytes.some((byte, i) => byte === DLE && ACTIVE[bytes[i + 1]]);
}

/** Moves one dot by one place wherever picture data spells a real-time command. The data is copied only if it does. */
export function avoidRealTimeCommands(data: Uint8Array): Uint8Array {
  let changed: Uint8Array | undefined;
  for (let at = data.indexOf(DLE); at >= 0; at = data.indexOf(DLE, at + 1))
    if (ACTIVE[data[at + 1]]?.includes(data[at + 2])) (changed ??= data.slice())[at] = DLE << 1;
  return changed ?? data;
}
