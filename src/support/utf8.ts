import { fromLatin1 } from './bytes.js';

export function toUtf8(text: string): Uint8Array {
  // The result is copied, because under Vitest's jsdom the encoder's array belongs to another realm.
  if (typeof TextEncoder !== 'undefined') return new Uint8Array(new TextEncoder().encode(text));
  // Jest's jsdom has no TextEncoder. As a TextEncoder does, this replaces a lone surrogate with U+FFFD.
  const escaped = encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
  return fromLatin1(escaped.replace(/%(..)/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16))));
}
