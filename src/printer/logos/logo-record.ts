import { Bitmap } from '../../image/bitmap.js';
import type { StoredLogo } from '../../layout/scope.js';
import { fromBase64, toBase64 } from '../../support/bytes.js';
import { messageOf, PrintError } from '../../support/errors.js';
import { type KeyValueStore, readRecord } from '../../support/storage.js';
import type { DeviceInfo } from '../../transports/transport.js';
import { deviceKey } from '../device/device-key.js';

interface Entry {
  name: string;
  width: number;
  height: number;
  /** Rows of dots, in base64. */
  dots: string;
  /** Set if the logo was never written to the flash. */
  asDots?: true;
}

const toEntries = (logos: readonly StoredLogo[]): Entry[] =>
  logos.map(({ name, number, bitmap: { width, height, data } }) => ({
    name,
    width,
    height,
    dots: toBase64(data),
    asDots: number ? undefined : true,
  }));

/** What this origin has put in one printer's flash, which cannot be read back. Format version 1. */
export class LogoRecord {
  logos: readonly StoredLogo[] = [];
  readonly #store: KeyValueStore | undefined;
  readonly #key: string;
  readonly profileId: string;

  constructor(store: KeyValueStore | undefined, info: DeviceInfo, profileId: string) {
    this.#store = store;
    this.profileId = profileId;
    this.#key = `thermal-receipt:logos:${profileId}:${deviceKey(info)}`;
    try {
      const entries = (readRecord(store, this.#key)?.logos ?? []) as Entry[];
      this.logos = entries.map(({ name, width, height, dots, asDots }, i) => ({
        name,
        number: asDots ? 0 : i + 1,
        bitmap: new Bitmap(width, height, fromBase64(dots)),
      }));
    } catch {
      // A damaged record only means that the flash is written once more.
    }
  }

  holds(logos: readonly StoredLogo[]): boolean {
    return JSON.stringify(toEntries(logos)) === JSON.stringify(toEntries(this.logos));
  }

  save(logos: readonly StoredLogo[]): void {
    this.logos = logos;
    try {
      this.#store?.setItem(this.#key, JSON.stringify({ version: 1, logos: toEntries(logos) }));
    } catch (cause) {
      throw new PrintError(
        'storage-failed',
        `The record of the stored logos could not be saved (${messageOf(cause)}), so the flash would be written on every start. Free some storage.`,
        { cause },
      );
    }
  }
}
