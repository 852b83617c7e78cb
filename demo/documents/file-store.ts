// Opened files are kept in IndexedDB, since pictures and jobs outgrow localStorage. Format version 1.
import { type IDBPDatabase, openDB } from 'idb';
import type { Source } from './source.js';

const STORE = 'opened';

async function withDatabase<T>(use: (database: IDBPDatabase) => Promise<T>): Promise<T> {
  const database = await openDB('thermal-receipt-demo', 1, {
    upgrade: (empty) => void empty.createObjectStore(STORE, { keyPath: 'name' }),
  });
  return use(database).finally(() => database.close());
}

export async function loadOpened(): Promise<Source[]> {
  const records = await withDatabase<(Source & { version: unknown })[]>((database) => database.getAll(STORE));
  return records.filter(({ version }) => version === 1);
}

export async function saveOpened(source: Source): Promise<void> {
  await withDatabase((database) => database.put(STORE, { ...source, version: 1 }));
}

export function deleteOpened(name: string): Promise<void> {
  return withDatabase((database) => database.delete(STORE, name));
}
