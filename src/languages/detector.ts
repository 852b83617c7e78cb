import type { LanguageName, Profile } from '../profiles/types.js';
import type { Identity } from './protocol.js';

/** What a device says of itself before a byte is sent. */
export interface DeviceIds {
  name?: string;
  vendorId?: number;
  productId?: number;
  /** The IEEE 1284 device id. */
  deviceId?: string;
}

/** What is known of a printer whose language has been decided. */
export interface Clues extends DeviceIds {
  /** Every name that the device has given, joined by spaces. */
  names: string;
  /** The built-in model that those names point to, if any. */
  model?: Profile;
  /** What it answered when asked. It is empty if the printer was silent. */
  identity: Identity;
  /** The language that its replies have shown, if they show one. */
  language?: LanguageName;
}

/** How the printers of one language folder are recognised. */
export interface Detector {
  languages: readonly LanguageName[];
  /** Matches the command set of an IEEE 1284 id that names this language. */
  commandSet: RegExp;
  /** Whether printers with these USB ids usually have this language. */
  matchesUsbIds(ids: DeviceIds): boolean;
  /** The profile whose protocol is used to ask a printer whether it has this language. */
  askWith: string;
  /** Whether those queries print nothing in any other language. If they might, only the ids can lead to this one. */
  safeToAskAnyPrinter: boolean;
  /** Whether units that share this model's name differ, so that the printer must be asked which one it is. */
  hasVariants?(model: Profile): boolean;
  /** The profile of a known model, adapted to what the unit has answered. */
  refine?(model: Profile, identity: Identity): Profile;
  /** A safe profile for a printer of this language whose model is not known. */
  fallback(clues: Clues): Profile;
  /** The id of the fallback that prints whole on every printer that answers in this language, if there is one. */
  suitsAll?: string;
}
