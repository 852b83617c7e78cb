// The visitor's choices, which outlast a reload.
import { type ProfileExtension, type ProfileInput, profiles, resolveProfile } from 'thermal-receipt';
import { readRecord, writeRecord } from './records.js';

export const BAUD_RATES = ['9600', '19200', '38400', '57600', '115200'];
export const FLOW_CONTROLS = ['auto', 'hardware', 'xon-xoff', 'dtr-dsr', 'none'];

interface Choices {
  /** The name of the sample or file in the editor. */
  document: string;
  /** Empty for detection, `saved`, or a built-in id. */
  profile: string;
  /** The model that the virtual printer is. Empty for that of the profile. */
  virtualModel: string;
  baudRate: string;
  flowControl: string;
}

function readProfile(): ProfileExtension | undefined {
  const profile = readRecord('profile') as ProfileExtension | undefined;
  try {
    if (profile) resolveProfile(profile);
    return profile;
  } catch {
    return undefined;
  }
}

export class Settings {
  /** The profile that the guided set-up last saved in this browser. */
  savedProfile = readProfile();
  choices: Readonly<Choices>;

  constructor() {
    const record = readRecord('settings') ?? {};
    const ids = profiles.map(({ id }) => id);
    const oneOf = (value: unknown, options: string[]): string => options.find((known) => known === value) ?? options[0];
    this.choices = {
      document: typeof record.document === 'string' ? record.document : '',
      profile: oneOf(record.profile, [...(this.savedProfile ? ['saved'] : []), '', ...ids]),
      virtualModel: oneOf(record.virtualModel, ['', ...ids]),
      baudRate: oneOf(record.baudRate, BAUD_RATES),
      flowControl: oneOf(record.flowControl, FLOW_CONTROLS),
    };
  }

  /** Undefined while the model is left to detection. */
  get profile(): ProfileInput | undefined {
    return this.choices.profile === 'saved' ? this.savedProfile : this.choices.profile || undefined;
  }

  choose(changes: Partial<Choices>): void {
    this.choices = { ...this.choices, ...changes };
    writeRecord('settings', this.choices);
  }

  /** Uses the profile from now on. Returns false if the browser would not keep it. */
  saveProfile(profile: ProfileExtension): boolean {
    if (!writeRecord('profile', profile)) return false;
    this.savedProfile = profile;
    this.choose({ profile: 'saved' });
    return true;
  }
}

export const settings = new Settings();
