const ESC = 0x1b;
const ACK = 0x06;
const SOH = 0x01;

/** Picture data with one dot moved wherever it spells the status query ESC ACK SOH. It is a copy only if it did. */
export function avoidRealTimeCommands(data: Uint8Array): Uint8Array {
  let defused: Uint8Array | undefined;
  for (let at = data.indexOf(ESC); at >= 0; at = data.indexOf(ESC, at + 1))
    if (data[at + 1] === ACK && data[at + 2] === SOH) (defused ??= data.slice())[at + 2] = SOH << 1;
  return defused ?? data;
}
