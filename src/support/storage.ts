import { isRecord } from './checks.js';

/** The part of `localStorage` that is used. */
export type KeyValueStore = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

/** Even naming `localStorage` throws where the page may not store anything. */
export function defaultStore(): KeyValueStore | undefined {
  try {
    return typeof document === 'undefined' ? undefined : localStorage;
  } catch {
    return undefined;
  }
}

/** Reads a record of format version 1. These records are conveniences, so a damaged one counts as absent. */
export function readRecord(store: KeyValueStore | undefined, key: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(store?.getItem(key) ?? 'null');
    return isRecord(value) && value.version === 1 ? value : undefined;
  } catch {
    return undefined;
  }
}
