const ESC = 0x1b;
const ACK = 0x06;
const SOH = 0x01;

/** Moves one dot wherever picture data spells the status query ESC ACK SOH. */
export function defuse(data: Uint8Array): Uint8Array {
  for (let at = data.indexOf(ESC); at >= 0; at = data.indexOf(ESC, at + 1))
    if (data[at + 1] === ACK && data[at + 2] === SOH) data[at + 2] = SOH << 1;
  return data;
}
