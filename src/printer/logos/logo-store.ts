import { loadLogoTools } from '../../job/load.js';
import type { Snapshot } from '../../job/snapshot.js';
import type { StoredLogo } from '../../layout/scope.js';
import type { KeyValueStore } from '../../support/storage.js';
import type { DeviceInfo } from '../../transports/transport.js';
import type { Model } from '../device/device-state.js';
import { LogoRecord } from './logo-record.js';

/** The pictures of one call to `storeLogos()`. */
export interface LogoSet {
  names: string[];
  snapshot: Snapshot;
}

export async function makeLogos({ names, snapshot }: LogoSet, { profile, language }: Model): Promise<StoredLogo[]> {
  const tools = await loadLogoTools();
  const logos = await tools.makeLogos(names, snapshot, profile);
  if (language.abilities(profile).storesLogos) tools.checkCapacity(logos, profile);
  return logos;
}

/** A logo with the number 0 is not in the flash, so each job carries its dots. */
const asDots = (logo: StoredLogo): StoredLogo => ({ ...logo, number: 0 });

/** The logos that a printer's jobs can name. */
export class LogoStore {
  readonly #store: KeyValueStore | undefined;
  readonly #device: DeviceInfo;
  #record: LogoRecord | undefined;
  /** Logos that were stored while the model was not known. A fallback profile has no flash, so they are only kept here. */
  #early: { set: LogoSet; profileId: string } | undefined;

  constructor(store: KeyValueStore | undefined, device: DeviceInfo) {
    this.#store = store;
    this.#device = device;
  }

  /** Logos that were stored before the model was known are sent as dots, until the app stores them again. */
  async logosFor({ profile }: Model): Promise<readonly StoredLogo[]> {
    const early = this.#early;
    if (!early || early.profileId === profile.id) return this.#recordFor(profile.id).logos;
    const logos = await (await loadLogoTools()).makeLogos(early.set.names, early.set.snapshot, profile);
    return logos.map(asDots);
  }

  /**
   * Resolves with whether it has called `write`, which it does only if the flash holds something else. Without
   * `write`, the logos are sent as dots.
   */
  async store(
    set: LogoSet,
    logos: StoredLogo[],
    { profile, language, retry }: Model,
    { force, write }: { force: boolean; write?(bytes: Uint8Array): Promise<unknown> },
  ): Promise<boolean> {
    const record = this.#recordFor(profile.id);
    const writes =
      write !== undefined &&
      language.abilities(profile).storesLogos &&
      logos.length > 0 &&
      (force || !record.holds(logos));
    if (writes) {
      // A write that is cut off leaves the flash in an unknown state, so the record is emptied first.
      record.save([]);
      await write(language.storeLogos(logos, profile));
    }
    record.save(write ? logos : logos.map(asDots));
    this.#early = retry && { set, profileId: profile.id };
    return writes;
  }

  #recordFor(profileId: string): LogoRecord {
    if (this.#record?.profileId !== profileId) this.#record = new LogoRecord(this.#store, this.#device, profileId);
    return this.#record;
  }
}
