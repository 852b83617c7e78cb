import { isRecord } from './checks.js';

/** The part of `localStorage` that is used. */
export type KeyValueStore = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

/** Gives `localStorage` if it can be used. Merely reading that global throws where the page may not store anything. */
export function defaultStore(): KeyValueStore | undefined {
  try {
    return typeof document === 'undefined' ? undefined : localStorage;
  } catch {
    return undefined;
  }
}

/** Reads a record of format version 1. The library works without these records, so a damaged one counts as absent. */
export function readRecord(store: KeyValueStore | undefined, key: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(store?.getItem(key) ?? 'null');
    return isRecord(value) && value.version === 1 ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a record of format version 1. Storage that is full or forbidden must not stop a print. */
export function writeRecord(store: KeyValueStore | undefined, key: string, fields: object): void {
  try {
    store?.setItem(key, JSON.stringify({ version: 1, ...fields }));
  } catch {
    // The library finds out the record's content again when it needs it.
  }
}

export function memoryStore(): KeyValueStore {
  const items = new Map<string, string>();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
  };
}
