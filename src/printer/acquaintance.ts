import { type Language, languages } from '../languages/language.js';
import type { Profile } from '../profiles/types.js';
import { defaultStore, type KeyValueStore } from '../support/storage.js';
import type { DeviceInfo } from '../transports/transport.js';
import type { Detection } from './detect.js';
import { deviceKey } from './device-key.js';
import { Knowledge } from './knowledge.js';
import { Pacer } from './pacer.js';
import { TwinGuard } from './twins.js';

export interface AcquaintanceOptions {
  storage?: KeyValueStore;
  answers?: boolean;
  remembered?: { signature?: string };
}

/** The model, as far as it is known, and what goes with it. */
export interface Model extends Detection {
  language: Language;
  pacer: Pacer;
}

/** All that a `Printer` keeps of its device from one link to the next. */
export class Acquaintance {
  model: Model | undefined;
  readonly key: string;
  readonly knowledge: Knowledge;
  readonly twins: TwinGuard;

  constructor(info: DeviceInfo, { storage, answers, remembered }: AcquaintanceOptions) {
    // Virtual printers all look alike, and one test's must not decide what the next one's silence means.
    const store = storage ?? (info.link === 'virtual' ? undefined : defaultStore());
    this.key = deviceKey(info);
    this.knowledge = new Knowledge(store, this.key, answers);
    this.twins = new TwinGuard(store, this.key, remembered);
  }

  async adopt(detection: Detection): Promise<Model> {
    const { profile, retry } = detection;
    const language = await languages[profile.language]();
    this.knowledge.profileId = retry ? undefined : profile.id;
    return (this.model = { ...detection, language, pacer: this.#pacerFor(profile) });
  }

  #pacerFor(profile: Profile): Pacer {
    return this.model?.profile === profile ? this.model.pacer : new Pacer(profile);
  }
}
