import { Bitmap } from '../../image/bitmap.js';
import type { StoredLogo } from '../../layout/scope.js';
import { fromBase64 } from '../../support/bytes.js';
import { type KeyValueStore, readRecord } from '../../support/storage.js';
import type { DeviceInfo } from '../../transports/transport.js';
import { deviceKey } from '../device/device-key.js';

export interface LogoEntry {
  name: string;
  width: number;
  height: number;
  /** Rows of dots, in base64. */
  dots: string;
  /** Set if the logo was never written to the flash. */
  asDots?: true;
}

/** A logo with the number 0 is not in the flash, so each job carries its dots. */
export const asDots = (logo: StoredLogo): StoredLogo => ({ ...logo, number: 0 });

/** What this origin has put in one printer's flash, which cannot be read back. Format version 1. */
export class LogoRecord {
  logos: readonly StoredLogo[] = [];
  readonly store: KeyValueStore | undefined;
  readonly key: string;
  readonly profileId: string;

  constructor(store: KeyValueStore | undefined, info: DeviceInfo, profileId: string) {
    this.store = store;
    this.profileId = profileId;
    this.key = `thermal-receipt:logos:${profileId}:${deviceKey(info)}`;
    try {
      const entries = (readRecord(store, this.key)?.logos ?? []) as LogoEntry[];
      this.logos = entries.map(({ name, width, height, dots, asDots }, i) => ({
        name,
        number: asDots ? 0 : i + 1,
        bitmap: new Bitmap(width, height, fromBase64(dots)),
      }));
    } catch {
      // A damaged record only means that the flash is written once more.
    }
  }
}
