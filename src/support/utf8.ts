import { fromLatin1 } from './bytes.js';

export function toUtf8(text: string): Uint8Array {
  // Copied, because under Vitest's jsdom the encoder's array belongs to another realm.
  if (typeof TextEncoder !== 'undefined') return new Uint8Array(new TextEncoder().encode(text));
  // Jest's jsdom has no encoder. Like one, this replaces half a surrogate pair.
  const escaped = encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
  return fromLatin1(escaped.replace(/%(..)/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16))));
}
