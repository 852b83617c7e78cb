// This is apart from the other byte helpers, so that a plain receipt does not load it.
import { toLatin1 } from './bytes.js';

export function toBase64(bytes: Uint8Array & { toBase64?(): string }): string {
  // Where the engine has this method, it is many times as fast.
  if (bytes.toBase64) return bytes.toBase64();
  return btoa(toLatin1(bytes));
}
