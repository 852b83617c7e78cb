import { type Language, languages } from '../../languages/language.js';
import type { Profile } from '../../profiles/types.js';
import { defaultStore, type KeyValueStore } from '../../support/storage.js';
import type { DeviceInfo } from '../../transports/transport.js';
import type { Detection } from '../../languages/detect.js';
import { deviceKey } from './device-key.js';
import { DeviceRecord } from './device-record.js';
import { Pacer } from '../stream/pacer.js';
import { TwinVerifier } from './twins.js';

export interface DeviceStateOptions {
  storage?: KeyValueStore;
  answers?: boolean;
  remembered?: { signature?: string };
}

/** The printer's model as far as it is known, with the code and the speed estimate for that model. */
export interface Model extends Detection {
  language: Language;
  pacer: Pacer;
}

/** All that a `Printer` keeps of its device from one link to the next. */
export class DeviceState {
  model: Model | undefined;
  /** When the printer fell silent. It is undefined while the printer answers. */
  silentSince: number | undefined;
  readonly key: string;
  readonly record: DeviceRecord;
  readonly twins: TwinVerifier;

  constructor(info: DeviceInfo, { storage, answers, remembered }: DeviceStateOptions) {
    // All virtual printers have the same key, and one test's record must not decide what silence means in the next.
    const store = storage ?? (info.link === 'virtual' ? undefined : defaultStore());
    this.key = deviceKey(info);
    this.record = new DeviceRecord(store, this.key, answers);
    this.twins = new TwinVerifier(store, this.key, remembered);
  }

  async setModel(detection: Detection): Promise<Model> {
    const { profile, pendingPings } = detection;
    const language = await languages[profile.language]();
    this.record.profileId = pendingPings ? undefined : profile.id;
    return (this.model = { ...detection, language, pacer: this.#pacerFor(profile) });
  }

  #pacerFor(profile: Profile): Pacer {
    return this.model?.profile === profile ? this.model.pacer : new Pacer(profile);
  }
}
