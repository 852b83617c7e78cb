const ESC = 0x1b;
const ACK = 0x06;
const SOH = 0x01;

/** Moves one dot wherever picture data spells the status query ESC ACK SOH. The data is copied only if it does. */
export function avoidRealTimeCommands(data: Uint8Array): Uint8Array {
  let changed: Uint8Array | undefined;
  for (let at = data.indexOf(ESC); at >= 0; at = data.indexOf(ESC, at + 1))
    if (data[at + 1] === ACK && data[at + 2] === SOH) (changed ??= data.slice())[at + 2] = SOH << 1;
  return changed ?? data;
}
