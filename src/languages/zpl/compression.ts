// The two ways in which ZPL shortens a picture's data: repeat counts in hexadecimal, and Z64.
import { deflate } from 'pako';
import type { Bitmap } from '../../image/bitmap.js';
import { hex } from '../../support/bytes.js';
import { toBase64 } from '../../support/to-base64.js';

/** The letter before `G`, which repeats the next digit once. `Y` repeats it 19 times. */
export const ONES = 'F'.charCodeAt(0);
/** The letter before `g`, which repeats the next digit 20 times. `z` repeats it 400 times. */
export const TWENTIES = 'f'.charCodeAt(0);
/** Level 9 takes five times as long on a shipping label, and saves under 1%. */
const DEFLATE_LEVEL = 8;

function repeatCount(count: number): string {
  const twenties = Math.floor((count % 400) / 20);
  return (
    'z'.repeat(Math.floor(count / 400)) +
    (twenties ? String.fromCharCode(TWENTIES + twenties) : '') +
    (count % 20 ? String.fromCharCode(ONES + (count % 20)) : '')
  );
}

/** A comma fills the rest of a row with white, and a colon repeats a row. `!` is not used, since readers disagree on it. */
export function toRepeatedHex(bitmap: Bitmap): string {
  let text = '';
  let previous: string | undefined;
  for (let y = 0; y < bitmap.height; y++) {
    const [, end] = bitmap.inkedBytes(y);
    const digits = Array.from(bitmap.row(y).subarray(0, end), (byte) => hex(byte))
      .join('')
      .toUpperCase();
    const row = digits.replace(/(.)\1{2,}/g, (run, digit: string) => repeatCount(run.length) + digit);
    text += row === previous ? ':' : end < bitmap.stride ? `${row},` : row;
    previous = row;
  }
  return text;
}

/** CRC-16/XMODEM, as four hexadecimal digits. */
export function checksumOf(text: string): string {
  let crc = 0;
  for (let i = 0; i < text.length; i++) {
    crc ^= text.charCodeAt(i) << 8;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1) & 0xffff;
  }
  return hex(crc, 4).toUpperCase();
}

export function toZ64(bitmap: Bitmap): string {
  const text = toBase64(deflate(bitmap.data, { level: DEFLATE_LEVEL }));
  return `:Z64:${text}:${checksumOf(text)}`;
}
