// Makes logos and writes them to the flash. Only `storeLogos()` needs this, so it loads on demand.
import { loadLogoTools } from '../../job/load.js';
import type { Snapshot } from '../../job/snapshot.js';
import type { StoredLogo } from '../../layout/scope.js';
import { toBase64 } from '../../support/to-base64.js';
import { messageOf, PrintError } from '../../support/errors.js';
import type { Model } from '../device/device-state.js';
import { asDots, type LogoEntry, type LogoRecord } from './logo-record.js';

/** The pictures of one call to `storeLogos()`. */
export interface LogoSet {
  names: string[];
  snapshot: Snapshot;
}

export interface WriteOptions {
  force: boolean;
  /** Without it, the logos are sent as dots. */
  write?(bytes: Uint8Array): Promise<unknown>;
}

export async function makeLogos({ names, snapshot }: LogoSet, { profile, language }: Model): Promise<StoredLogo[]> {
  const tools = await loadLogoTools();
  const logos = await tools.makeLogos(names, snapshot, profile);
  if (language.abilities(profile).storesLogos) tools.checkCapacity(logos, profile);
  return logos;
}

function toJson(logos: readonly StoredLogo[]): string {
  const entries = logos.map(({ name, number, bitmap: { width, height, data } }): LogoEntry => ({
    name,
    width,
    height,
    dots: toBase64(data),
    asDots: number ? undefined : true,
  }));
  return JSON.stringify({ version: 1, logos: entries });
}

function save(record: LogoRecord, logos: readonly StoredLogo[]): void {
  record.logos = logos;
  try {
    record.store?.setItem(record.key, toJson(logos));
  } catch (cause) {
    throw new PrintError(
      'storage-failed',
      `The record of the stored logos could not be saved (${messageOf(cause)}), so the flash would be written on every start. Free some storage.`,
      { cause },
    );
  }
}

/** Resolves with whether it has called `write`, which it does only if the flash holds something else. */
export async function writeLogos(
  record: LogoRecord,
  logos: StoredLogo[],
  { profile, language }: Model,
  { force, write }: WriteOptions,
): Promise<boolean> {
  const writes =
    write !== undefined &&
    language.abilities(profile).storesLogos &&
    logos.length > 0 &&
    (force || toJson(logos) !== toJson(record.logos));
  if (writes) {
    // A write that is cut off leaves the flash in an unknown state, so the record is emptied first.
    save(record, []);
    await write(language.storeLogos(logos, profile));
  }
  save(record, write ? logos : logos.map(asDots));
  return writes;
}
