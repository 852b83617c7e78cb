import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { KeyValueStore } from '../../support/storage.js';
import { fileNameFor, PRIVATE_FILE, PRIVATE_FOLDER, TEMPORARY_SUFFIX } from './files.js';

/**
 * Keeps what the bridge learns of its printers, in one file for each key. Format version 1. All of it can be learnt
 * again, so a damaged file counts as absent, and where the disk cannot be written the values last until the bridge
 * ends. Files are replaced whole, so several programs may share the folder without a lock.
 */
export function diskKeyValueStore(dataFolder: string): KeyValueStore {
  const folder = join(dataFolder, 'devices');
  const pathOf = (key: string): string => join(folder, `${fileNameFor(key)}.json`);
  const cache = new Map<string, string | null>();

  function read(key: string): string | null {
    try {
      const { version, value } = JSON.parse(readFileSync(pathOf(key), 'utf8')) as Record<string, unknown>;
      return version === 1 && typeof value === 'string' ? value : null;
    } catch {
      return null;
    }
  }

  function getItem(key: string): string | null {
    if (!cache.has(key)) cache.set(key, read(key));
    return cache.get(key) ?? null;
  }

  function write(key: string, value: string | null): void {
    if (getItem(key) === value) return;
    cache.set(key, value);
    try {
      if (value === null) return rmSync(pathOf(key), { force: true });
      const temporary = `${pathOf(key)}.${process.pid}${TEMPORARY_SUFFIX}`;
      mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
      writeFileSync(temporary, JSON.stringify({ version: 1, key, value }), { mode: PRIVATE_FILE });
      renameSync(temporary, pathOf(key));
    } catch {
      // The cache still has the value.
    }
  }

  return { getItem, setItem: write, removeItem: (key) => write(key, null) };
}
