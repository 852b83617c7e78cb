// Reads the data of `^GFA` back into dots.
import { Inflate } from 'pako';
import { fromBase64, hexDigit } from '../../support/bytes.js';
import { checksumOf, ONES, TWENTIES } from './compression.js';

function fromRepeatedHex(text: string, count: number, stride: number): Uint8Array {
  const row = stride * 2;
  const digits = new Uint8Array(count * 2);
  let at = 0;
  let repeat = 0;
  const put = (digit: number, times: number): void => void digits.fill(digit, at, (at += times));
  for (let i = 0; i < text.length && at < digits.length; i++) {
    const [character, code] = [text[i], text.charCodeAt(i)];
    if (character >= 'G' && character <= 'Y') repeat += code - ONES;
    else if (character >= 'g' && character <= 'z') repeat += (code - TWENTIES) * 20;
    else if (character === ',' || character === '!') put(character === ',' ? 0 : 15, row - (at % row));
    else if (character === ':') {
      if (at >= row) digits.copyWithin(at, at - row, at);
      at += row;
    } else if (hexDigit(code) >= 0) {
      put(hexDigit(code), repeat || 1);
      repeat = 0;
    }
  }
  return Uint8Array.from({ length: count }, (_, i) => (digits[2 * i] << 4) | digits[2 * i + 1]);
}

/** Inflates no more than `count` bytes, however many the data would give. */
function inflate(deflated: Uint8Array, count: number): Uint8Array {
  const step = 1024;
  const bytes = new Uint8Array(count);
  const inflater = new Inflate();
  let length = 0;
  inflater.onData = (chunk): void => {
    if (length < count) bytes.set((chunk as Uint8Array).subarray(0, count - length), length);
    length += (chunk as Uint8Array).length;
  };
  for (let at = 0; at < deflated.length && length < count; at += step) inflater.push(deflated.subarray(at, at + step));
  return bytes;
}

/** Exactly `count` bytes. They are all white if the checksum is wrong, since a printer then drops the picture. */
export function expand(text: string, count: number, stride: number): Uint8Array {
  if (!text.startsWith(':Z64:')) return fromRepeatedHex(text, count, stride);
  const [base64, checksum = ''] = text.replace(/\s/g, '').split(':').slice(2);
  const isIntact = /^[A-Za-z\d+/]*={0,2}$/.test(base64) && base64.length % 4 === 0;
  return isIntact && checksumOf(base64) === checksum.toUpperCase()
    ? inflate(fromBase64(base64), count)
    : new Uint8Array(count);
}
