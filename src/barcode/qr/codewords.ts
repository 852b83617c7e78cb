import { BLOCKS, CHECK_WORDS_IN_BLOCK, dataWords } from './capacity.js';
import type { Field } from './segments.js';

/** Multiplies in the Galois field of 256 elements with the polynomial x⁸ + x⁴ + x³ + x² + 1. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (; b; b >>= 1) {
    if (b & 1) product ^= a;
    a = a & 128 ? (a << 1) ^ 0x11d : a << 1;
  }
  return product;
}

/** Returns a function that gives the Reed–Solomon check words of a block. */
function reedSolomonEncoder(count: number): (block: Uint8Array) => Uint8Array {
  const generator = new Uint8Array(count + 1);
  generator[0] = 1;
  for (let degree = 1, root = 1; degree <= count; degree++, root = multiply(root, 2))
    for (let i = degree; i > 0; i--) generator[i] ^= multiply(generator[i - 1], root);
  return (block) => {
    const rest = new Uint8Array(block.length + count);
    rest.set(block);
    for (let at = 0; at < block.length; at++)
      for (let i = 1; i <= count; i++) rest[at + i] ^= multiply(generator[i], rest[at]);
    return rest.subarray(block.length);
  };
}

function pack(fields: Field[], length: number): Uint8Array {
  const words = new Uint8Array(length);
  let at = 0;
  for (const [value, bits] of fields)
    for (let bit = bits - 1; bit >= 0; bit--, at++) words[at >> 3] |= ((value >> bit) & 1) << (7 - (at & 7));
  // Four zero bits end the data, and two pad bytes alternate to fill the rest.
  const used = Math.ceil((at + 4) / 8);
  for (let i = used; i < length; i++) words[i] = (i - used) % 2 ? 0x11 : 0xec;
  return words;
}

function interleave(blocks: Uint8Array[]): number[] {
  const words: number[] = [];
  for (let i = 0; i < blocks[blocks.length - 1].length; i++)
    for (const block of blocks) if (i < block.length) words.push(block[i]);
  return words;
}

/** The data and its check words, in the order in which they are placed. */
export function codewordsOf(fields: Field[], version: number, level: number): number[] {
  let rest = pack(fields, dataWords(version, level));
  const blocks: Uint8Array[] = [];
  // The longer blocks come last.
  for (let left = BLOCKS[level][version - 1]; left > 0; left--) {
    const length = Math.floor(rest.length / left);
    blocks.push(rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  return [
    ...interleave(blocks),
    ...interleave(blocks.map(reedSolomonEncoder(CHECK_WORDS_IN_BLOCK[level][version - 1]))),
  ];
}
