import { loadLogoTools } from '../../job/load.js';
import type { StoredLogo } from '../../layout/scope.js';
import { lazy } from '../../support/lazy.js';
import type { KeyValueStore } from '../../support/storage.js';
import type { DeviceInfo } from '../../transports/transport.js';
import type { Model } from '../device/device-state.js';
import { asDots, LogoRecord } from './logo-record.js';
import type { LogoSet, WriteOptions } from './logo-writer.js';

export const loadLogoWriter = lazy('the code that stores logos', () => import('./logo-writer.js'));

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

  /** Resolves with whether the flash was written. */
  async store(set: LogoSet, logos: StoredLogo[], model: Model, options: WriteOptions): Promise<boolean> {
    const { id } = model.profile;
    const written = await (await loadLogoWriter()).writeLogos(this.#recordFor(id), logos, model, options);
    this.#early = model.pendingPings && { set, profileId: id };
    return written;
  }

  #recordFor(profileId: string): LogoRecord {
    if (this.#record?.profileId !== profileId) this.#record = new LogoRecord(this.#store, this.#device, profileId);
    return this.#record;
  }
}
